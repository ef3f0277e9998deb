//! `classify` on a volume.

use rayon::prelude::*;

use super::{ClassifyOptions, DimOptions, Dimension, Model};
use crate::element::Point;
use crate::error::{Error, Result};
use crate::interface::FaceGluing;
use crate::mesh::{Volume, VolumeCensus};
use crate::progress::Progress;
use crate::space::SpaceChoice;

/// The counts of a volume, and the gluing functions of some of its interfaces.
pub struct ClassifiedVolume {
    pub(crate) title: Option<String>,
    pub(crate) census: VolumeCensus,
    pub(crate) space: SpaceChoice,
    pub(crate) worked: Vec<WorkedFace>,
    pub(crate) dimensions: Vec<Dimension>,
}

pub(crate) struct WorkedFace {
    pub number: usize,
    pub elements: [usize; 2],
    /// Around it, from (v, w) = (0, 0) over (1, 0).
    pub corners: Vec<Point>,
    pub gluing: FaceGluing,
}

impl Model<Volume> {
    /// Sums up the volume, and works out the selected interfaces.
    ///
    /// # Errors
    /// If one does not exist, jets beyond the gluing functions are asked for, or as for its dimensions.
    pub fn classify(&self, options: &ClassifyOptions, progress: &dyn Progress) -> Result<ClassifiedVolume> {
        let (volume, space) = (&self.mesh, options.space);
        if options.jets > 1 && options.degrees.is_empty() {
            return self.named(Err(Error::new("on a volume, the jets of rho are not shown", "leave out -r")));
        }
        let faces: Vec<usize> = volume.complex.interfaces().collect();
        let work = |number: usize| {
            let face = &volume.faces()[faces[number]];
            WorkedFace {
                number,
                elements: [0, 1].map(|l| face.sides[l].element),
                corners: face.vertices.iter().map(|&vertex| volume.points[vertex].clone()).collect(),
                gluing: FaceGluing::new(&volume.pair(faces[number])),
            }
        };
        let worked = self.named(options.selection.numbers(faces.len()))?.into_par_iter().map(work).collect();
        let dimensions = match options.degrees.is_empty() {
            true => Vec::new(),
            false => self.count(&DimOptions { space, ..DimOptions::new(options.degrees.clone()) }, progress)?,
        };
        Ok(ClassifiedVolume { title: self.title.clone(), census: volume.census(), space, worked, dimensions })
    }
}
