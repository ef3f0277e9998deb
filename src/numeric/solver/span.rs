//! Some exact functions, rounded once and sorted by element.

use std::ops::Range;

use faer::sparse::{SparseColMat, SymbolicSparseColMat};
use rayon::prelude::*;

use super::forms::Operator;
use crate::algebra::sparse::Sparse;
use crate::error::Result;
use crate::limits;
use crate::numeric::element::inner;
use crate::numeric::spline::rounded;
use crate::progress::Progress;
use crate::space::BasisFunction;

/// The functions that live on one element, by increasing number, with their terms end to end.
#[derive(Default)]
struct Local {
    functions: Vec<(usize, Range<usize>)>,
    terms: Sparse<f64>,
}

impl Local {
    fn iter(&self) -> impl Iterator<Item = (usize, &[(usize, f64)])> {
        self.functions.iter().map(|(number, range)| (*number, &self.terms[range.clone()]))
    }
}

pub(super) struct Span {
    locals: Vec<Local>,
    /// For each function, its elements and its place among their functions.
    places: Vec<Vec<(usize, usize)>>,
}

impl Span {
    pub fn new(functions: &[&BasisFunction], elements: usize) -> Result<Self> {
        let mut exact = vec![Vec::new(); elements];
        let mut place = |(number, function): (usize, &&'_ BasisFunction)| {
            let put = |(k, piece): (usize, &crate::space::Piece)| {
                exact[piece.element].push((number, k));
                (piece.element, exact[piece.element].len() - 1)
            };
            function.pieces.iter().enumerate().map(put).collect()
        };
        let places = functions.iter().enumerate().map(&mut place).collect();
        limits::MATRIX_ENTRIES.check(exact.iter().map(|on| on.len().pow(2) / 2).sum::<usize>())?;
        let round = |on: &Vec<(usize, usize)>| {
            let mut local = Local::default();
            for &(number, k) in on {
                let start = local.terms.len();
                local.terms.extend(rounded(&functions[number].pieces[k].coefficients));
                local.functions.push((number, start..local.terms.len()));
            }
            local
        };
        Ok(Self { locals: exact.par_iter().map(round).collect(), places })
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// The numbers of the functions that live on an element.
    pub fn on(&self, element: usize) -> impl Iterator<Item = usize> {
        self.locals[element].iter().map(|function| function.0)
    }

    /// What rows of this width make of each of those functions, one after another.
    pub fn images(&self, element: usize, rows: &[f64], width: usize) -> Vec<f64> {
        let local = &self.locals[element];
        let mut images = Vec::with_capacity(local.functions.len() * rows.len() / width);
        for (_, terms) in local.iter() {
            let image = |row: &[f64]| terms.iter().map(|&(position, value)| row[position] * value).sum::<f64>();
            images.extend(rows.chunks_exact(width).map(image));
        }
        images
    }

    /// The largest coefficient of any one function times its weight.
    pub fn largest_term(&self, x: &[f64]) -> f64 {
        let functions = self.locals.iter().flat_map(Local::iter);
        largest(functions.flat_map(|(number, terms)| terms.iter().map(move |term| term.1 * x[number])))
    }

    /// Adds the combination with these weights on every element.
    pub fn add(&self, x: &[f64], coefficients: &mut [Vec<f64>]) {
        coefficients.par_iter_mut().enumerate().for_each(|(element, c)| self.add_to(element, x, c));
    }

    pub fn add_to(&self, element: usize, x: &[f64], coefficients: &mut [f64]) {
        for (number, terms) in self.locals[element].iter() {
            terms.iter().for_each(|&(position, value)| coefficients[position] += x[number] * value);
        }
    }

    /// The inner product of each function with a covector that is given on the elements.
    pub fn test(&self, covectors: &[Vec<f64>]) -> Vec<f64> {
        let on = |&(element, k): &(usize, usize)| {
            let local = &self.locals[element];
            local.terms[local.functions[k].1.clone()]
                .iter()
                .map(|&(position, value)| value * covectors[element][position])
                .sum::<f64>()
        };
        self.places.par_iter().map(|places| places.iter().map(on).sum()).collect()
    }

    /// The lower triangle of the Gram matrix. Threads take elements and then columns, so no sum depends on them.
    pub fn assemble(&self, operator: Operator, widths: &[usize], progress: &dyn Progress) -> SparseColMat<usize, f64> {
        let gram = |(element, local): (usize, &Local)| {
            crate::workers::checkpoint();
            progress.advance(1);
            let count = local.functions.len();
            let rows = if count == 0 { Vec::new() } else { operator(element) };
            let height = rows.len() / widths[element];
            let images = self.images(element, &rows, widths[element]);
            let image = |k: usize| &images[k * height..(k + 1) * height];
            let mut packed = Vec::with_capacity(count * (count + 1) / 2);
            (0..count).for_each(|k| packed.extend((k..count).map(|other| inner(image(k), image(other)))));
            packed
        };
        let grams: Vec<Vec<f64>> = self.locals.par_iter().enumerate().map(gram).collect();
        let column = |places: &Vec<(usize, usize)>| {
            let mut entries: Sparse<f64> = Vec::new();
            for &(element, k) in places {
                let local = &self.locals[element].functions;
                let start = k * local.len() - (k * k - k) / 2;
                entries
                    .extend(local[k..].iter().map(|function| function.0).zip(grams[element][start..].iter().copied()));
            }
            entries.sort_by_key(|entry| entry.0);
            entries
                .chunk_by(|a, b| a.0 == b.0)
                .map(|same| (same[0].0, same.iter().map(|entry| entry.1).sum()))
                .collect()
        };
        let columns: Vec<Sparse<f64>> = self.places.par_iter().map(column).collect();
        let starts = std::iter::once(0)
            .chain(columns.iter().scan(0, |total, column| Some(*total + column.len()).inspect(|sum| *total = *sum)))
            .collect();
        let (rows, values) = columns.iter().flatten().copied().unzip();
        SparseColMat::new(SymbolicSparseColMat::new_checked(columns.len(), columns.len(), starts, None, rows), values)
    }
}

pub(super) fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |largest, x| largest.max(x.abs()))
}
