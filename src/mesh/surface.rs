//! The proof that a surface is as smooth as its functions are to be, or else the size of its jump.

use rayon::prelude::*;

use super::Mesh;
use crate::algebra::{Integer, Polynomial, Rational, Ring, ratio};
use crate::element::{Net, Pair, Reparameterization, Vector, cross, describe_length, expansions, vector_product};
use crate::error::{Error, Result};
use crate::smoothness::Description;

/// The least order at which an edge is not geometrically continuous.
struct Jump {
    order: usize,
    /// Whether the surface turns by more than a right angle.
    is_obtuse: bool,
    /// At order 1, the square of the sine of the angle between the normals. Above, that of the jump in the height's
    /// Taylor coefficient across the edge, over the element's width.
    size_squared: Rational,
}

impl Jump {
    fn rank(&self) -> (std::cmp::Reverse<usize>, bool, Rational) {
        let size = if self.is_obtuse { -self.size_squared.clone() } else { self.size_squared.clone() };
        (std::cmp::Reverse(self.order), self.is_obtuse, size)
    }

    fn describe(&self) -> String {
        let size = describe_length(&self.size_squared);
        if self.order > 1 {
            return format!("the derivative of that order jumps by {size} of the element's width");
        }
        if !self.is_obtuse && self.size_squared < Rational::new(1, 10_000) {
            return format!("the normal jumps by {size} radians");
        }
        let angle = self.size_squared.to_f64().sqrt().asin();
        let angle = if self.is_obtuse { std::f64::consts::PI - angle } else { angle };
        format!("the normal jumps by {angle:.2e} radians, or {:.1} degrees", angle.to_degrees())
    }
}

impl Pair<Integer> {
    /// A linear image, with the same smooth functions, whose first two coordinates chart both ends of the edge.
    pub fn charted_at_both_ends(self) -> Self {
        let sheared = |k: i64| {
            let shear = |net: &Net<Integer>| {
                let mut net = net.clone();
                if let [x, y, z] = net.coordinates_mut() {
                    for index in z.shape().indices(z.degree()) {
                        x[index] += &z[index] * Integer::from(k);
                        y[index] += &z[index] * Integer::from(k * k);
                    }
                }
                net
            };
            Self { nets: self.nets.each_ref().map(shear), ..self }
        };
        let is_charted = |pair: &Self| {
            let [across, along] = pair.nets[0].frame();
            [0, 1].iter().all(|&end| !cross(&across, &along).evaluate(&end.into()).is_zero())
        };
        // At each end, the normal is perpendicular to (-k, -k^2, 1) for at most two k.
        if self.nets[0].is_planar() {
            self
        } else {
            (0..5).map(sheared).find(is_charted).expect("an interface has regular ends")
        }
    }

    /// Whether the two elements have the same jet of this order, as surfaces, at one end of the edge.
    fn agrees_at(self, end: usize, order: usize) -> bool {
        let (pair, at) = (self.charted_at_both_ends(), Integer::from(end));
        let (rho, [first, second]) = (
            Reparameterization::new(&pair, order),
            expansions(pair.nets.each_ref().map(|net| &net.coordinates()[2]), order),
        );
        let vanishes = |(k, defect): (usize, &crate::bernstein::EdgeOperator<Integer>)| {
            let image = defect.apply([&first, &second]);
            (0..=order - k).all(|power| image.taylor_coefficient(power).evaluate(&at).is_zero())
        };
        !rho.determinant.evaluate(&at).is_zero() && rho.defects.iter().enumerate().all(vanishes)
    }

    /// The least order up to `order` at which the surface is not geometrically continuous across the edge, with the
    /// defect of its height over the chart and the determinant of rho.
    pub(super) fn first_discontinuity(&self, order: usize) -> Option<(usize, [Polynomial<Integer>; 2])> {
        let ([a, b], rho) = (self.chart(), Reparameterization::new(self, order));
        let [first, second] = expansions(self.nets.each_ref().map(|net| &net.coordinates()[3 - a - b]), order);
        let defects = rho.defects.iter().map(|defect| defect.apply([&first, &second]));
        let (order, defect) = match rho.determinant.coefficient(0).is_zero() || !self.lies_on_both_sides() {
            true => (1, Polynomial::zero()),
            false => defects.enumerate().find(|(_, defect)| !defect.is_zero())?,
        };
        Some((order, [defect, rho.determinant]))
    }

    fn jump(&self, order: usize) -> Option<Jump> {
        let ((order, [defect, determinant]), [a, b]) = (self.first_discontinuity(order)?, self.chart());
        let frames = self.nets.each_ref().map(|net| net.frame());
        let at_sample = |t: Rational| {
            let value = |p: &Polynomial<Integer>| p.map(|c| Rational::from_integer(c.clone())).evaluate(&t);
            let [first, second] =
                frames.each_ref().map(|frame| frame.each_ref().map(|d| d.iter().map(value).collect::<Vec<_>>()));
            let normals = [vector_product(&first[0], &first[1]), vector_product(&second[1], &second[0])].map(Vector);
            if order == 1 {
                let is_obtuse = normals[0].dot(&normals[1]).is_negative();
                return Some(Jump { order, is_obtuse, size_squared: normals[0].squared_sine(&normals[1]) });
            }
            let (determinant, weight) = (value(&determinant), value(&self.nets[0].side_weight()));
            let over = self.unequal_weights().map_or(weight.clone(), |both| value(&both[1]));
            let height = (!determinant.is_zero()).then(|| value(&defect) / determinant.power(2 * order - 1) / over)?;
            let along_normal = (height * &normals[0].0[3 - a - b]).power(2) / normals[0].norm_squared();
            let width_squared = Vector(first[0].clone()).norm_squared() / weight.power(4);
            Some(Jump { order, is_obtuse: false, size_squared: along_normal / width_squared })
        };
        let steps = 3 * self.geometry_degree();
        (0..=steps).filter_map(|k| at_sample(ratio(k, steps))).max_by_key(Jump::rank)
    }
}

impl Mesh {
    /// Proves that a surface is G^k at each interface and vertex at which functions are to be C^k. Planar meshes are.
    pub(crate) fn check_continuity(&self, description: &Description) -> Result<()> {
        if self.is_planar() {
            return Ok(());
        }
        self.check_interfaces(description)?;
        let fault = |edge: usize| {
            let mut ends =
                description.at_corners(&self.complex, edge).enumerate().filter_map(|(end, order)| Some((end, order?)));
            let (end, order) =
                ends.find(|&(end, order)| order > 0 && !self.pair(edge).with_integers().agrees_at(end, order))?;
            let (point, [a, b]) = (&self.points[self.edges()[edge].vertices[end]], self.pair(edge).elements);
            let cause = format!("the surface is not G^{order} at their vertex {}", point.approximately());
            Some(
                Error::new(cause, "ask for a lower order there, or smooth the surface")
                    .at(format!("elements {a} and {b}")),
            )
        };
        self.interfaces().into_par_iter().find_map_first(fault).map_or(Ok(()), Err)
    }

    fn check_interfaces(&self, description: &Description) -> Result<()> {
        // Enough to tell a crease from rounding, without measuring every edge of a large surface.
        const MOST_MEASURED: usize = 256;
        let known = description.orders_of_patches(&self.complex);
        let jump = |&edge: &usize| {
            let order = description.facets[edge].filter(|&order| order > known[edge].unwrap_or(0))?;
            Some((edge, self.pair(edge).with_integers().jump(order)?))
        };
        let mut jumps = Vec::new();
        for edges in self.interfaces().chunks(MOST_MEASURED) {
            jumps.par_extend(edges.par_iter().filter_map(jump));
            if jumps.len() >= MOST_MEASURED {
                break;
            }
        }
        let Some((edge, jump)) = jumps.iter().rev().max_by_key(|found| found.1.rank()) else { return Ok(()) };
        let [from, to] = self.edges()[*edge].ends().map(|vertex| self.points[vertex].approximately());
        let ([a, b], order) = (self.pair(*edge).elements, jump.order);
        let cause = format!(
            "the surface is not G^{order} across their edge from {from} to {to}: it fails at order {order}, where {}",
            jump.describe()
        );
        let remedy = match !jump.is_obtuse && jump.size_squared < Rational::power_of_ten(-10) {
            true => "a jump this small is rounding, but the test is exact: give control points that are exactly smooth",
            false => "that is a crease and not rounding: smooth the surface there",
        };
        Err(Error::new(cause, format!("{remedy}, or choose -r {}", order - 1)).at(format!("elements {a} and {b}")))
    }
}
