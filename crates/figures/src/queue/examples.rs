//! Queues to start from, in real units, each with a question for Size it.

/// Each example's name and link. `view.example` lets it keep its name while the sliders move.
pub const EXAMPLES: &[(&str, &str)] = &[
    ("Bank", "unit=min&lambda=45/h&mu=3 min&s=3&view.example=bank&view.max_wait=1 min"),
    (
        "Call centre",
        "unit=min&lambda=400/h&mu=4.5 min&s=30&theta=2 min&view.example=calls&view.target=service&view.within=20 s",
    ),
    (
        "Web server",
        "unit=s&lambda=150&mu=50 ms&s=8&K=32&view.example=web&view.find=K&view.target=block&view.max_block=0.1",
    ),
    (
        "Clinic",
        "unit=min&lambda=10/h&mu=15 min&s=3&K=15&view.example=clinic&view.target=service&view.min_served=90\
         &view.within=15 min",
    ),
    (
        "Repair shop",
        "unit=day&lambda=0.05&mu=0.5&s=2&N=20&view.example=repairs&view.find=cost&view.server_cost=300\
         &view.wait_cost=800&view.loss_cost=0",
    ),
];

/// Who the customers and the servers are in the example with this `view.example`.
pub fn example_cast(key: &str) -> Option<&'static str> {
    Some(match key {
        "bank" => "Customers: one line of people. Servers: the tellers.",
        "calls" => "Customers: callers, who may hang up. Servers: the agents.",
        "web" => "Customers: requests, dropped when it is full. Servers: the workers.",
        "clinic" => "Customers: walk-in patients. Servers: the doctors.",
        "repairs" => "Customers: machines that break down. Servers: the mechanics.",
        _ => return None,
    })
}
