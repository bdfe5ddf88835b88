//! Days to start from, each with a target.

/// Each example's name and link.
pub const PRESETS: &[(&str, &str)] = &[
    (
        "Call centre",
        "model=schedule&unit=h&opens=08:00&period=30 min&mu=5 min&theta=4 min\
         &lambda=[60,90,130,180,220,240,230,210,180,160,160,170,190,200,190,170,150,130,110,90,80,70,60,50]\
         &s=[9,12,15,18,20,20,20,20,18,18,18,18,20,20,20,20,16,16,13,13,10,10,8,8]\
         &view.target=service&view.within=20 s",
    ),
    (
        "Clinic",
        "model=schedule&unit=h&opens=08:00&period=1&mu=60 min&lambda=[5,10,12,9,5,4,6,7,5,3,2,1]\
         &s=[7,11,11,11,8,7,9,9,8,6,5,3]&view.target=service&view.within=15 min",
    ),
    (
        "Lunch rush",
        "model=schedule&unit=h&opens=11:00&period=15 min&mu=2 min&K=30\
         &lambda=[30,40,60,90,140,170,160,130,100,70,55,45,40,30,25,20]&s=[3,3,3,4,4,4,4,4,4,4,3,3,3,2,2,2]\
         &view.target=wait&view.max_wait=3 min&view.within=3 min",
    ),
    (
        "Sine wave",
        "model=schedule&unit=h&period=30 min&periods=48&lambda=a+b sin(2pi t/24)&params.a=10&params.b=6&mu=60 min\
         &s=16&repeat=true&view.target=service&view.within=10 min",
    ),
];
