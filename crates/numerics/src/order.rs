//! Sorting by a number. Every caller shares one sort, since each use of the standard one adds its own copy to the
//! page's download.

/// The positions of `keys` from the least key to the greatest. Equal keys keep their order.
pub fn ranking(keys: &[f64]) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..keys.len()).collect();
    positions.sort_unstable_by(|&a, &b| keys[a].total_cmp(&keys[b]).then(a.cmp(&b)));
    positions
}

/// Sorts `items` by `key`. Equal keys keep their order.
pub fn sort_by<T>(items: &mut [T], key: impl Fn(&T) -> f64) {
    let mut source = ranking(&items.iter().map(key).collect::<Vec<_>>());
    // Each cycle of the permutation is followed once, and marked done by pointing its places at themselves.
    for start in 0..items.len() {
        let mut place = start;
        while source[place] != start {
            items.swap(place, source[place]);
            place = std::mem::replace(&mut source[place], place);
        }
        source[place] = place;
    }
}

pub fn sort(numbers: &mut [f64]) {
    sort_by(numbers, |&number| number);
}

pub fn sort_counts(counts: &mut [usize]) {
    sort_by(counts, |&count| count as f64);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn agrees_with_the_standard_stable_sort(mut pairs in prop::collection::vec((-5..5, any::<u8>()), 0..60)) {
            let mut wanted = pairs.clone();
            wanted.sort_by_key(|pair| pair.0);
            sort_by(&mut pairs, |pair| f64::from(pair.0));
            prop_assert_eq!(pairs, wanted);
        }
    }
}
