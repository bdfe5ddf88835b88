//! The words that head a forecast's columns, in English, German, French and Spanish.

use crate::input::heading::Heading;
pub(super) use crate::input::heading::{is_total, rate_unit};

const TIME: &str = "time times interval intervals start starts starting begin beginning from period hour hours hr \
                    minute minutes slot timeslot timestamp datetime clock t zeit uhrzeit intervall von beginn stunde \
                    zeitraum startzeit heure horaire début debut intervalle tranche créneau période hora intervalo \
                    inicio desde franja periodo período";
const END: &str = "end ends ending to until finish bis ende endzeit fin hasta";
const DAY: &str = "date day weekday dow datum tag wochentag jour fecha día dia";
const ARRIVALS: &str = "inbound calls call volume vol offered arrivals arrival patients contacts customers demand \
                        tickets chats emails orders requests visits visitors transactions interactions nco lambda λ \
                        cph anrufe anrufvolumen volumen kontakte kunden patienten ankünfte appels arrivées clients \
                        demande llamadas llegadas pacientes clientes contactos demanda";
/// These mean arrivals only where no column says so more plainly.
const PERHAPS_ARRIVALS: &str =
    "forecast forecasted count rate prognose anzahl prévision prévisions previsión pronóstico";
const HANDLING: &str = "aht handle handling duration talk los bearbeitungszeit bearbeitungsdauer bearbeitung \
                        gesprächsdauer gesprächszeit dauer dmt dmc tmt durée duree traitement tmo tmc duración \
                        duracion";
const STAFF: &str = "people agents agent staff staffed staffing fte ftes servers headcount hc operators advisors \
                     nurses doctors cashiers tellers employees mitarbeiter mitarbeitende agenten personal besetzung \
                     effectif effectifs conseillers personnel etp agentes operadores plantilla";
/// Results, which share words with the inputs: “Calls abandoned”, “Wait time”, “Offered load”.
const OTHER: &str = "wait waiting waited asa speed delay queue level sl sla occupancy utilisation utilization load \
                     erlangs abandon abandoned abandonment lost blocked patience cost percent pct share wartezeit \
                     attente espera abandonnés abandonadas";
/// Of two columns for one role, the one without these is taken.
const SECOND_BEST: &str = "answered handled actual actuals last previous talk shrinkage rostered roster erlang lagged \
                           angenommen angenommene traités atendidas";

#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(super) enum Role {
    Time,
    End,
    Day,
    Arrivals,
    Handling,
    Staff,
    /// Something that a forecast has no use for.
    Other,
}

pub(super) fn role(text: &str) -> Option<Role> {
    let heading = Heading::new(text);
    let has = |list| heading.has(list);
    let is_time_taken = has("time length minutes mins seconds secs temps tiempo")
        && has("service visit consultation treatment avg average mean moyen medio servicio");
    let is_when = has("time date timestamp") && !has("per calls arrivals volume");
    Some(match () {
        () if has(OTHER) || text.contains('%') => Role::Other,
        () if has("length duration") && has("period interval") => Role::Other,
        () if has(HANDLING) || is_time_taken || is_service_rate(text) => Role::Handling,
        () if has(STAFF) && (has(ARRIVALS) || has("hours time id name")) && !has("call") => Role::Other,
        () if has(STAFF) || text == "s" => Role::Staff,
        () if has(ARRIVALS) && !is_when => Role::Arrivals,
        () if has(PERHAPS_ARRIVALS) && !is_when && (!has(TIME) || has("per")) => Role::Arrivals,
        () if has(END) && !has("from start von") => Role::End,
        () if has(TIME) => Role::Time,
        () if has(DAY) => Role::Day,
        () => return None,
    })
}

/// Lower is better.
pub(super) fn rank(text: &str) -> u8 {
    let heading = Heading::new(text);
    let is_total = heading.has("total");
    match () {
        // The total handling time is that of all the calls together.
        () if heading.has(SECOND_BEST) || (is_total && heading.has(HANDLING)) => 3,
        () if role(text) == Some(Role::Arrivals) && !heading.has(ARRIVALS) => 2,
        () if is_total || heading.has("scheduled") => 0,
        () => 1,
    }
}

pub(super) fn is_service_rate(text: &str) -> bool {
    let heading = Heading::new(text);
    heading.has("mu μ µ") || (heading.has("service") && heading.has("rate"))
}

/// The seconds in the unit of the times below a heading.
pub(super) fn time_unit(text: &str) -> Option<f64> {
    Heading::new(text).seconds()
}

/// Whether `word` belongs to the heading before it, where only single spaces part the headings.
pub(super) fn continues(before: &str, word: &str) -> bool {
    let (last, word) = (before.rsplit(' ').next().unwrap_or(before).to_lowercase(), word.to_lowercase());
    let is = |word: &str, list: &str| list.split(' ').any(|entry| entry == word);
    word.starts_with(['(', '['])
        || before.matches('(').count() > before.matches(')').count()
        || is(&word, "per offered required scheduled needed level")
        || is(&last, "per avg average mean handle handling service talk call required scheduled")
        || (is(&word, "time") && is(&last, "start end"))
        || (is(&last, "offered forecast") && is(&word, "calls volume"))
}
