//! Tests that need the private parts of the engine.

use num_rational::BigRational;

use super::definition::PairDefinition;
use crate::algebra::{Integer, Polynomial, Prime};
use crate::input::Case;
use crate::interface::{Interface, classify};
use crate::space::{Splines, pair};

/// The bases are built in integers. Here Theorem 1 is held against them in another library's fractions.
#[test]
fn the_bases_of_a_pair_agree_with_another_number_library() {
    let plain = |p: &Polynomial| p.map(|c| BigRational::from(c));
    let mut pairs = 0;
    let is_rational_mesh = |name: &String| !name.starts_with("volumes/") && !name.starts_with("algebraic/");
    for (number, name) in Case::builtin_names().into_iter().filter(is_rational_mesh).enumerate() {
        let mesh = Case::builtin(&name).unwrap().mesh().unwrap();
        if mesh.only_interface().is_none() {
            continue;
        }
        let (working, second): (Interface, Interface<BigRational>) =
            (classify(&mesh).unwrap().remove(0), classify(&mesh).unwrap().remove(0));
        let degree = mesh.geometry_degree() + number % 4;
        assert_eq!(working.branch(), second.branch(), "{name}");
        let (alpha, products) = (&second.gluing.alpha, &second.gluing.products);
        for &route in working.routes(degree) {
            let functions = working.functions(route, degree).unwrap();
            for (trace, l) in functions.iter().flat_map(|f| [0, 1].map(|l| (f.function.trace(), l))) {
                let sum = &alpha[l] * plain(&trace.omega) + &products.beta_side[l] * plain(&trace.theta).derivative();
                assert_eq!(sum, &products.beta * plain(&trace.eta[l]), "{name}, {route:?}");
            }
            let basis = pair::assemble(&Splines::new(&mesh, degree), functions);
            assert_eq!(basis.check().unwrap(), None, "{name}, {route:?}");
        }
        pairs += 1;
    }
    assert!(pairs >= 156);
}

#[test]
fn an_unlucky_prime_does_not_change_the_answer() {
    // Modulo the first two primes this is the symmetric Morgan-Scott mesh, whose dimension is 7.
    let mut primes = Prime::all_for(Default::default());
    let mut case = Case::builtin("meshes/morgan-scott-family").unwrap();
    case.set("t", &format!("{} * {} / 10^40", primes.next_prime().value, primes.next_prime().value)).unwrap();
    let mesh = case.mesh().unwrap();
    let splines = Splines::new(&mesh, 2);
    assert_eq!((splines.dimension().unwrap(), splines.dimension_by_definition().unwrap()), (6, 6));
    let basis = splines.basis().unwrap();
    assert_eq!((basis.functions().len(), basis.check().unwrap()), (6, None));
}

#[test]
fn the_quick_definition_of_a_pair_agrees_with_the_plain_one_also_at_an_unlucky_prime() {
    let is_pair = |name: &String| name.starts_with("strata/") || name.starts_with("higher/");
    for (number, name) in Case::builtin_names().into_iter().filter(is_pair).enumerate() {
        let mesh = Case::builtin(&name).unwrap().mesh().unwrap();
        let (pair, degree) = (mesh.pair(mesh.interfaces()[0]).with_integers(), mesh.geometry_degree() + number % 5);
        let wanted = Splines::new(&mesh, degree).dimension_by_definition().unwrap();
        for scale in [1, Prime::FIRST.value] {
            let scaled = pair.map(|x| x * Integer::from(scale));
            assert_eq!(PairDefinition::new(&scaled).dimension(degree), wanted, "{name}");
        }
    }
}
