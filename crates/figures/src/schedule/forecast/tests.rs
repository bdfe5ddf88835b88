use super::*;

const CALLS: &str = "Time,Calls\n8:00,50\n8:30,200\n9:00,0\n9:30,0\n10:00,1";

fn applied(text: &str, present: &str) -> (Object, Schedule, String) {
    let present = Value::from(link::read(&format!("model=schedule&{present}")).unwrap()).to_string();
    let task = ReadForecast { text: text.into(), answers: Answers::default(), present };
    let day = task.run(&Work::full(), &|_| {}).unwrap().day.unwrap();
    let object = object_from_json(&day.scenario, "scenario").unwrap();
    (object.clone(), schedule_in(&object).unwrap(), [vec![day.summary], day.supplied].concat().join(" "))
}

fn staff(schedule: &Schedule) -> Vec<usize> {
    schedule.periods.iter().map(|period| period.servers).collect()
}

#[test]
fn a_forecast_replaces_the_day_and_keeps_the_rest() {
    let present =
        "unit=min&period=10&periods=6&lambda=a+t&params.a=2&mu=1&s=3&K=40&theta=2 min&lambda_scale=2&s_scale=2";
    let (object, _, said) = applied("Time,Calls,AHT,Agents\n8:00,60,120,5\n8:30,90,120,7", present);
    let expected =
        "model=schedule&unit=min&period=30%20min&lambda=[2,3]&mu=2%20min&s=[5,7]&K=40&theta=2%20min&opens=08:00";
    assert_eq!(link::write(&object).unwrap(), expected);
    assert!(said.starts_with("2 periods of 30 min, 08:00–09:00, with 150 arrivals in all."), "{said}");
    assert!(said.contains("give up after 2 min on average, and there is room for 40."), "{said}");
}

#[test]
fn an_examples_patience_is_not_kept_and_nor_is_a_closed_evening() {
    let example = PRESETS[0].1.replace("model=schedule&", "");
    let (_, day, said) = applied("Time,Calls\n8:00,0\n8:30,20\n9:00,0\n9:30,0", example.split("&view").next().unwrap());
    assert_eq!((day.theta, day.periods.len()), (0.0, 2));
    assert!(said.contains("until the line is served") && !said.contains("give up"), "{said}");
}

#[test]
fn what_a_forecast_lacks_is_supplied_and_said() {
    let (_, day, said) = applied(CALLS, "period=1&lambda=[1,3]&mu=[5,15]&mu_scale=2&s=2&K=5");
    // Loads of 5 and 20 erlangs, less those not yet in service, and then those who still are.
    assert_eq!((day.periods[0].mu, staff(&day), day.capacity), (20.0, vec![7, 23, 4, 0, 1], Some(26)));
    assert!(
        ["now hours", "stays at 3 min", "square root", "its 3 waiting places"].iter().all(|part| said.contains(part)),
        "{said}"
    );

    let same_periods =
        |s: &str| applied(CALLS, &format!("unit=h&period=0.5&opens=8:00&lambda=[1,1,1,1,1]&mu=20&s={s}")).1;
    assert_eq!((staff(&same_periods("[8,20,5,1,1]")), staff(&same_periods("1"))), (vec![8, 20, 5, 1, 1], staff(&day)));
}
