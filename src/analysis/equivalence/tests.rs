use super::*;
use crate::analysis::combinatorics::factorial;
use crate::code::Systematic;
use crate::gf2::{Random, Ring};
use crate::naive;

fn canonical(generator: &Matrix) -> Canonical {
    Canonical::of(generator, Tuning::standard(), &Control::new()).unwrap()
}

#[test]
fn group_orders_and_verdicts_match_trying_every_permutation() {
    let mut random = Random::new(24);
    let mut verdicts = [0; 2];
    for round in 0..600 {
        let length = 1 + round % 8;
        let dimension = random.below(length + 1);
        let [first, second] = [(); 2].map(|()| naive::sparse_code(dimension, length, &mut random));
        let tunings = Tuning::all_lowered();
        let tuning = if round % 2 == 0 { Tuning::standard() } else { tunings[round / 2 % tunings.len()] };
        let group = Canonical::of(&first, tuning, &Control::new()).unwrap().group();
        let count = naive::isomorphism_count(&first, &first);
        assert_eq!(
            (&group.order, naive::generated_order(&group.generators, length)),
            (&count.into(), count),
            "{:?}",
            first.digits()
        );
        assert!(
            group
                .generators
                .iter()
                .all(|images| naive::words(&first.permute_columns(images)) == naive::words(&first))
        );
        let verdict = compare(&first, &second, tuning, &Control::new()).unwrap();
        match &verdict {
            Equivalence::Yes { images } => {
                assert_eq!(naive::words(&first.permute_columns(images)), naive::words(&second))
            }
            Equivalence::No(_) => assert_eq!(naive::isomorphism_count(&first, &second), 0),
        }
        verdicts[usize::from(matches!(verdict, Equivalence::Yes { .. }))] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn a_disguise_changes_neither_the_form_nor_the_group() {
    let mut random = Random::new(25);
    for round in 0..60 {
        let n = 4 + round % 30;
        let generator = match round % 3 {
            0 => Systematic::new(Matrix::circulant(Ring::Binary, n, random.word(n))).generator(),
            1 => naive::sparse_code(n.min(16), n + 40, &mut random),
            _ => naive::random_code(Ring::Binary, n, n + 8, &mut random),
        };
        let disguised = naive::disguised(&generator, &mut random);
        let (plain, hidden) = (canonical(&generator), canonical(&disguised));
        assert_eq!(generator.permute_columns(&plain.map_to(&hidden).unwrap()).echelon(), disguised.echelon());
        assert_eq!(plain.group_order(), hidden.group_order());
    }
}

#[test]
fn huge_groups_have_their_exact_orders() {
    let doubled = |n| Systematic::new(Matrix::identity(Ring::Binary, n)).generator();
    assert_eq!(canonical(&doubled(32)).group_order(), factorial(32) << 32);
    assert_eq!(canonical(&doubled(128)).group_order(), factorial(128) << 128);
    assert_eq!(canonical(&Matrix::binary(256, vec![])).group_order(), factorial(256));
    assert_eq!(
        canonical(&Matrix::binary(200, vec![Word::ones(90)])).group_order(),
        factorial(90) * factorial(110)
    );
}

#[test]
fn a_cancelled_search_gives_no_answer() {
    let control = Control::new();
    control.cancel();
    let generator = naive::random_code(Ring::Binary, 40, 80, &mut Random::new(26));
    assert_eq!(Canonical::of(&generator, Tuning::standard(), &control).err(), Some(Undecided::Stopped));
}

#[test]
fn the_projection_gives_the_group_that_trying_every_permutation_or_the_light_words_give() {
    let (mut random, mut found) = (Random::new(27), 0);
    for round in 0..400 {
        let (length, n) = (1 + round % 8, 5 + round % 25);
        let (generator, order) = if round % 3 > 0 {
            let generator = naive::sparse_code(1 + random.below(length), length, &mut random);
            let count = naive::isomorphism_count(&generator, &generator);
            (generator, count.into())
        } else {
            let plain = Systematic::new(Matrix::circulant(Ring::Binary, n, random.word(n))).generator();
            (naive::disguised(&plain, &mut random), canonical(&plain).group_order())
        };
        let Some(group) = Group::by_projection(&generator, 1 << 22, &Control::new()) else { continue };
        assert_eq!(group.order, order, "{:?}", generator.digits());
        assert!(
            group
                .generators
                .iter()
                .all(|images| generator.permute_columns(images).echelon() == generator.echelon())
        );
        found += 1;
    }
    assert!(found > 350, "{found}");
}
