//! A mesh whose coordinates are polynomials in the free parameters, and whose topology does not depend on them.

use crate::algebra::expression::ExactValue;
use crate::algebra::multivariate::{Fraction, Multivariate};
use crate::algebra::{Polynomial, Rational, Ring};
use crate::element::{Net, Pair};
use crate::error::{Error, Result};
use crate::limits;
use crate::mesh::{Mesh, with_rules};
use crate::smoothness::{Placed, Rule};
use crate::source::Design;

pub(crate) struct Family {
    pub names: Vec<String>,
    /// The nets times their common denominator. Scaling changes no case and no dimension.
    pub nets: Vec<Net<Multivariate>>,
    pub denominator: Multivariate,
    /// A valid member, which gives the topology, and its parameters.
    pub mesh: Mesh,
    pub member: Vec<Rational>,
}

impl Family {
    /// Takes the topology from the first of `members` that is a valid mesh and has no coincidence that the family lacks.
    pub fn new(design: &Design, names: &[&str], members: impl IntoIterator<Item = Vec<Rational>>) -> Result<Self> {
        limits::FREE_PARAMETERS.check(names.len())?;
        if let Some(k) = (0..names.len()).find(|&k| names[..k].contains(&names[k])) {
            return Err(Error::new(format!("the parameter `{}` is listed twice", names[k]), "list each once"));
        }
        let variables: Vec<_> = names.iter().enumerate().map(|(k, &name)| (name, Fraction::variable(k))).collect();
        let fractions = design.geometry(&variables)?.nets();
        if !design.geometry.polygons.is_empty() {
            return Err(Error::new(
                "it has polygons, and families are for triangles and quadrilaterals",
                "use `isoglue dim --set`",
            ));
        }
        // The common denominator scales a polynomial element and leaves a rational one as it is, so they cannot mix.
        let is_rational = fractions.iter().any(|net| net.weight().is_some());
        let fractions = if is_rational { fractions.into_iter().map(Net::into_rational).collect() } else { fractions };
        if fractions.iter().any(|net| !net.is_planar()) {
            return Err(Error::new(
                "families are for planar meshes, and this is a surface",
                "give every point two coordinates",
            ));
        }
        check_rules_follow(&design.rules(&variables)?, &fractions)?;
        let limit = if names.len() > 1 { limits::FAMILY_DEGREE } else { limits::SWEEP_DEGREE };
        let mut denominator = Multivariate::one();
        for x in fractions.iter().flat_map(Net::values) {
            denominator = denominator.times(&x.denominator.exact_quotient(&x.denominator.gcd(&denominator)));
            limit.check(denominator.total_degree())?;
        }
        let nets: Vec<_> = fractions
            .iter()
            .map(|net| net.map(|x| x.numerator.times(&denominator.exact_quotient(&x.denominator))))
            .collect();
        nets.iter().flat_map(Net::values).try_for_each(|x| limit.check(x.total_degree()))?;
        let mut first_error = None;
        for member in members {
            let assigned: Vec<(&str, Rational)> = names.iter().copied().zip(member.iter().cloned()).collect();
            match member
                .iter()
                .try_for_each(|value| Fraction::from_number(value).map(drop))
                .and_then(|()| design.geometry(&assigned))
                .and_then(|geometry| geometry.mesh(false))
                .and_then(|(mesh, _)| with_rules(mesh, &design.rules(&assigned)?, &Rational::zero()))
                .and_then(|mesh| check_topology(&mesh, &nets).map(|()| mesh.with_patches(false)))
            {
                Ok(mesh) => {
                    return Ok(Self {
                        names: names.iter().map(|&name| name.into()).collect(),
                        nets,
                        denominator,
                        mesh,
                        member,
                    });
                }
                Err(error) => {
                    let values: Vec<String> =
                        assigned.iter().map(|(name, value)| format!("{name} = {value}")).collect();
                    first_error.get_or_insert(error.at(format!("at {}", values.join(", "))));
                }
            }
        }
        Err(first_error.expect("there is at least one member to try"))
    }

    /// The family of polynomial elements without rules whose topology is that at the values in the file.
    pub fn around_file_values(design: &Design, names: &[&str]) -> Result<Self> {
        let family = Self::new(design, names, [design.values(names)?])?;
        let beyond = [(family.is_rational(), "weights"), (family.mesh.has_rules(), "rules")];
        match beyond.into_iter().find(|found| found.0) {
            Some((_, what)) => {
                Err(Error::new(format!("it has {what}, which the paper's cases do not"), "use `isoglue sweep`"))
            }
            None => Ok(family),
        }
    }

    pub fn is_rational(&self) -> bool {
        self.nets[0].weight().is_some()
    }

    /// Whether the two free parameters are the two coordinates of one control point.
    pub fn is_one_point(&self) -> bool {
        let wanted = [0, 1].map(|k| Multivariate::variable(k).times(&self.denominator));
        self.nets.iter().any(|net| {
            net.shape().indices(net.degree()).any(|index| (0..2).all(|c| net.coordinates()[c][index] == wanted[c]))
        })
    }

    /// The two elements of an interface, turned as in the member, with the degrees that they have in general.
    pub fn pair(&self, edge: usize) -> Pair<Multivariate> {
        let sides = [0, 1].map(|l| self.mesh.edges()[edge].sides[l]);
        let nets = sides.map(|side| self.nets[side.element].turned(side.turn));
        Pair { elements: sides.map(|side| side.element), degrees: nets.each_ref().map(Net::true_degree), nets }
    }
}

/// A point that is a vertex only at some values would name one vertex here and another there.
fn check_rules_follow(rules: &[Placed<Fraction>], nets: &[Net<Fraction>]) -> Result<()> {
    let is_corner = |point: &&Vec<Fraction>| {
        nets.iter().flat_map(|net| (0..net.shape().corners().len()).map(move |k| (net, k))).any(|(net, k)| {
            let weight = net.weight().map_or_else(Fraction::one, |weight| weight.corner(k).clone());
            net.coordinates().iter().zip(*point).all(|(x, named)| x.corner(k).minus(&named.times(&weight)).is_zero())
        })
    };
    let follows = |placed: &&Placed<Fraction>| match &placed.rule {
        Rule::Edges(_, all) | Rule::Vanish(_, all) => all.iter().flatten().all(|point| is_corner(&point)),
        Rule::Vertices(_, all) => all.iter().all(|point| is_corner(&point)),
        Rule::AllVertices(_) | Rule::InteriorVertices(_) | Rule::VanishOnBoundary(_) => true,
    };
    rules.iter().find(|placed| !follows(placed)).map_or(Ok(()), |placed| {
        let remedy = "name the vertex by its number, or with the expressions that its elements have";
        Err(Error::new("a point of this rule is not a vertex for all values of the free parameters", remedy)
            .at(&placed.place))
    })
}

/// What coincides in the member must coincide for all values.
fn check_topology(mesh: &Mesh, nets: &[Net<Multivariate>]) -> Result<()> {
    for edge in mesh.edges().iter().filter(|edge| edge.is_interface()) {
        let [a, b] = [edge.sides[0], edge.sides[1]];
        let place = format!("elements {} and {}", a.element, b.element);
        if !edge.parts.is_empty() {
            let cause = "a vertex hangs between them, and families are for elements that meet side to side";
            return Err(Error::new(cause, "use `isoglue dim --set`").at(place));
        }
        if !gaps([a, b].map(|side| nets[side.element].turned(side.turn)).each_ref()).iter().all(Ring::is_zero) {
            let remedy = "write the points of a shared side with the same expressions in both nets";
            return Err(
                Error::new("their side is shared only for some values of the free parameters", remedy).at(place)
            );
        }
    }
    Ok(())
}

/// What is zero exactly if the sides u = 0 of two nets are one curve.
pub(super) fn gaps<R: Ring>([a, b]: [&Net<R>; 2]) -> Vec<Polynomial<R>> {
    a.across(0).iter().zip(b.across(0)).map(|(x, y)| x * &b.side_weight() - y * &a.side_weight()).collect()
}
