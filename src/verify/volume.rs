//! Tables and cases on a volume, held against the definition.

use std::collections::{BTreeSet, HashMap};

use rayon::prelude::*;

use super::catalog::{Counts, compare_classification};
use super::definition::{FaceCondition, face_conditions, volume_dimension};
use super::{Claim, Defined, Expectation, Fault, Plan, Verdict};
use crate::algebra::{Integer, Ring};
use crate::error::{Error, Result};
use crate::geometry::{Domain, Volume};
use crate::progress::Progress;
use crate::space::{Basis, BasisFunction, SpaceChoice, VolumeSplines, sorted_set};

impl Defined for Volume {
    fn fault(basis: &Basis<Self>, claim: Claim, progress: &dyn Progress) -> Result<Option<Fault>> {
        // The rules and the regularity belong to the table's own order.
        let (mut volume, is_own) = (basis.mesh.clone(), claim.smoothness == basis.smoothness);
        volume.rules.retain(|_| is_own);
        let (volume, stride) = (&volume, Self::stride(basis.degree));
        let regularity = basis.regularity.filter(|_| is_own);
        let choice =
            SpaceChoice { space: claim.space, smoothness: claim.smoothness, regularity, ..SpaceChoice::default() };
        let description = &choice.on_volume(volume, basis.degree)?;
        let at_face = |face: usize| face_conditions(volume, face, description, |(element, k)| element * stride + k);
        let conditions: Vec<_> = (0..volume.faces.len()).into_par_iter().map(at_face).collect();
        let fault_of = |function: &BasisFunction| {
            let values: HashMap<usize, Integer> = function.integer_vector(stride).into_iter().collect();
            let fails = |row: &Vec<(usize, Integer)>| {
                let mut sum = Integer::zero();
                row.iter().filter_map(|(k, c)| values.get(k).zip(Some(c))).for_each(|(x, c)| sum.add_product(x, c));
                !sum.is_zero()
            };
            let faces = sorted_set(function.support().flat_map(|element| volume.cells[element].faces.clone()));
            faces.into_iter().find_map(|face| {
                let failed = conditions[face].iter().find(|condition| condition.rows.iter().any(fails))?;
                Some(fault_at(volume, face, failed))
            })
        };
        let interior = || {
            let skeleton: Vec<_> =
                (0..volume.faces.len()).flat_map(|k| description.involved_at_face(volume, k)).collect();
            (volume_dimension(volume, description, &skeleton, progress), skeleton)
        };
        let incompleteness =
            || basis.incompleteness(volume_dimension(volume, description, &[], progress), interior, progress);
        Ok(basis.first_fault(fault_of, progress).or_else(|| claim.spans.then(incompleteness)?))
    }
}

fn fault_at(volume: &Volume, face: usize, &FaceCondition { order, is_at_corners, .. }: &FaceCondition) -> Fault {
    let elements: Vec<usize> = volume.faces[face].sides.iter().map(|side| side.element).collect();
    let (complaint, place) = match elements[..] {
        [a, b] => {
            let complaint = match order {
                _ if is_at_corners => "is not smooth enough at a vertex".into(),
                0 => "is not continuous".into(),
                _ => format!("is not C^{order}"),
            };
            (complaint, format!("the interface of elements {a} and {b}"))
        }
        _ => ("does not vanish".into(), format!("the boundary of element {}", elements[0])),
    };
    let reason = format!("{complaint}: it fails at order {order} on {place}, {}", volume.describe_face(face));
    Fault { function: None, elements, order: Some(order), reason }
}

pub(crate) fn verify_volume(volume: &Volume, expectations: &[Expectation], plan: &Plan) -> Result<Verdict> {
    if plan.onwards.is_some() {
        return Err(Error::new("it is a volume, and all degrees at once are proved on meshes only", "end the range"));
    }
    let (mut verdict, mut tasks, lowest) = (Verdict::default(), BTreeSet::new(), volume.highest_degree());
    for expectation in expectations {
        compare_classification(&mut verdict, expectation)?;
        if expectation.knots > 0 {
            return Err(Error::new(
                "an expectation on a volume takes no `knots`",
                "write the finer mesh with `isoglue convert --knots`",
            )
            .at(&expectation.place));
        }
        for &degree in expectation.dimensions.keys() {
            expectation.setting.on_volume(volume, degree).map_err(|error| error.at(&expectation.place))?;
            tasks.insert((expectation.setting, degree));
        }
    }
    let stated = tasks.iter().filter(|task| task.0 == plan.setting).map(|task| task.1);
    let mut planned = sorted_set(plan.degrees.clone().unwrap_or_else(|| (2..=4).chain(stated).collect()));
    planned.retain(|&degree| degree >= lowest && plan.setting.is_for_volumes());
    verdict.planned = planned.len();
    tasks.extend(planned.iter().map(|&degree| (plan.setting, degree)));
    let statement =
        plan.formula.as_ref().and_then(|formula| verdict.admit(formula.on_volume(volume, plan.setting.smoothness)));
    let count = |&(setting, degree): &(SpaceChoice, usize)| {
        let (splines, dimension) = VolumeSplines::new(volume, setting, degree)?.counted(&())?;
        let definition = volume_dimension(splines.volume, &splines.description, &[], &());
        let routes = vec![("the sparse elimination gives", dimension)];
        Ok(Counts { setting, degree, definition, routes })
    };
    for found in tasks.par_iter().map(count).collect::<Vec<Result<Counts>>>() {
        let found = found?;
        let is_planned = found.setting == plan.setting && planned.contains(&found.degree);
        verdict.compare_counts(&found, expectations, statement.as_ref().filter(|_| is_planned))?;
    }
    Ok(verdict)
}
