//! Days to start from, each with a target.

/// Each example's name and link.
pub const PRESETS: &[(&str, &str)] = &[
    (
        "Call centre",
        "model=schedule&unit=h&opens=08:00&period=30 min&mu=6 min&theta=3 min\
         &lambda=[50,75,110,150,185,200,195,175,150,135,135,145,160,170,160,140,125,110,95,80,65,55,45,40]\
         &s=[9,12,15,18,19,19,19,19,19,18,18,19,20,20,20,18,17,15,13,12,10,9,8,7]\
         &view.target=service&view.within=20 s",
    ),
    (
        "Clinic",
        "model=schedule&unit=h&opens=08:00&period=1&mu=60 min&lambda=[5,10,12,9,5,4,6,7,5,3,2,1]\
         &s=[6,10,12,9,6,6,8,9,8,6,5,4]&view.target=service&view.within=15 min",
    ),
    (
        "Lunch rush",
        "model=schedule&unit=h&opens=11:00&period=15 min&mu=3 min&K=30\
         &lambda=[20,30,45,70,110,130,120,100,75,55,40,35,30,25,20,15]&s=[4,4,4,5,5,5,5,5,5,5,4,4,4,3,3,3]\
         &view.target=wait&view.max_wait=3 min&view.within=3 min",
    ),
    (
        "Sine wave",
        "model=schedule&unit=h&period=30 min&periods=48&lambda=a+b sin(2pi t/24)&params.a=10&params.b=6&mu=60 min\
         &opens=06:00&s=16&repeat=true&view.target=service&view.within=10 min",
    ),
];
