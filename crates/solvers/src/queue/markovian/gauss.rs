//! The 24-point Gauss–Legendre rule.

/// The positive nodes on [−1, 1], with their weights.
const HALF_RULE: [(f64, f64); 12] = [
    (0.9951872199970213, 0.0123412297999872),
    (0.9747285559713095, 0.028531388628933663),
    (0.9382745520027328, 0.04427743881741981),
    (0.8864155270044011, 0.05929858491543678),
    (0.820001985973903, 0.0733464814110803),
    (0.7401241915785544, 0.08619016153195327),
    (0.6480936519369755, 0.09761865210411388),
    (0.5454214713888396, 0.10744427011596563),
    (0.4337935076260451, 0.1155056680537256),
    (0.3150426796961634, 0.12167047292780339),
    (0.1911188674736163, 0.1258374563468283),
    (0.06405689286260563, 0.12793819534675216),
];

/// Shows `visit` the nodes on [from, to] two at a time, with the weight of each.
pub(in crate::queue) fn for_node_pairs(from: f64, to: f64, mut visit: impl FnMut([f64; 2], f64)) {
    let (middle, half) = ((from + to) / 2.0, (to - from) / 2.0);
    for &(x, weight) in &HALF_RULE {
        visit([middle - half * x, middle + half * x], half * weight);
    }
}
