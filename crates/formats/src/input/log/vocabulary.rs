//! The words that head a log's columns, in English, German, French and Spanish.
//!
//! The lists are in lower case, without accents. `arriv*` matches the start of a word and `*ende` its end; `*checkin*`
//! matches anywhere, also across words.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Role;
use crate::input::heading::Heading;
use crate::input::words::seconds_in;

const ARRIVAL: &str = "*arriv* arr *checkin* *checkedin* *signin* *timein* *intime* in creat* opened *opentime* receiv* \
                       submit* enter* entry queued enqueue* join* regist* offered issued reported *ankunft* *eingang* \
                       *eintritt* erstell* *anmeld* angekommen aufnahme* llegad* entrad* entree cree cread* creac* \
                       ingreso recu recibid* recepc* reception";
const START: &str = "answer* seen served called connect* *pickup* *pickedup* assigned accepted roomed dequeue* \
                     *firstresponse* *firstreply* aufruf* aufgerufen angenommen annahme* decroch* reponse repondu \
                     *priseencharge* atencion atendid* respuesta contestad*";
const BEGIN: &str = "*start* begin* began *beginn* *anfang* debut inicio comienzo from von desde";
const END: &str = "end ends ended ending endtime* enddate* *callend* *serviceend* finish* complet* depart* dep exit* \
                   leave leaving left out *checkout* *checkedout* outtime discharg* closed close resolv* done stop* \
                   disconnect* *hangup* releas* until to *ende endzeit* abgang* abfahrt* austritt* entlass* \
                   abgeschlossen geschlossen bis fin sortie cloture salida final* termin termino cierre alta hasta";
const QUIT: &str = "abandon* reneg* cancel* *gaveup* lwbs abbruch* aufgelegt";
const WHEN: &str = "time times *timestamp* stamp* ts *datetime* *date at when t clock epoch unix* hour interval* period* \
                    slot day *zeit zeitpunkt* zeitstempel *datum tag stunde heure horodat* jour tranche creneau hora \
                    fecha dia franja";
/// Moments that are not those of the visit.
const OTHER_TIME: &str = "birth* dob born schedul* appointment* appt book* due updat* modif* export* plan* expect* \
                          deadline zone timezone geburt* geplant* naissance prevu* rdv nacimiento cita soc";

const GAP: &str = "*interarriv* iat gap gaps between headway *sincelast* *sinceprev* zwischen* *abstand* entre ecart";
const WRAP_UP: &str = "wrap* acw *aftercall* nachbearb* nacharbeit* *postappel* *postllamada*";
const STAY: &str = "stay los sojourn system latenc* *responsetime* *responsems* *requesttime* *timetaken* turnaround tat \
                    elapsed *leadtime* *cycletime* *flowtime* *totaltime* *totalduration* dwell verweil* aufenthalt* \
                    durchlauf* antwortzeit* latenz gesamtzeit gesamtdauer sejour latence estancia permanencia";
const WAIT: &str = "wait* wq delay* asa *speedofanswer* *timetoanswer* *answerspeed* *warte* attente espera demora";
const QUEUE: &str = "queue* queuing q cola file schlange";
const SERVICE: &str = "servic* svc ser serv talk* handl* aht processing *processtime* billsec consult* treatment exec* \
                       *runtime* repair *bedien* *bearbeit* gesprach* gespraech* behandl* traitement conversation \
                       communication dmt dmc tmo conversacion atencion";
const LENGTH: &str = "*duration* dur length *dauer duree* duracion*";
const TIME_TAKEN: &str = "*time times *zeit temps tiempo*";
/// Figures that share words with the durations: “Queue size”, “Service level”.
const OTHER_FIGURE: &str = "id no nr number num count name type code size position depth level rate pct percent target \
                            sla flag score cost price fee priority estimated expected max maximum longest idle anzahl";

const COUNT: &str = "count counts n calls volume vol offered arrivals patients contacts customers visitors visits \
                     requests tickets orders transactions demand nco frequency freq anzahl anrufe* kunden besucher \
                     patienten ankunfte nombre appels arrivees clients llamadas llegadas clientes pacientes cantidad";
const STAFF: &str = "agents staff* servers fte ftes headcount operators advisors nurses doctors cashiers tellers \
                     mitarbeiter agenten besetzung personal effectif* conseillers agentes operadores";
const STATE: &str = "state states *zustand* etat etats estado estados regime";
const STAGE: &str = "status statut stage phase event activity action page screen mode condition rating grade weather \
                     level sequence path journey";
const OUTCOME: &str = "outcome* result* *status* disposition* state reason ergebnis* ausgang zustand statut issue etat \
                       estado";
const ID: &str = "id *uuid* uniqueid callid userid ticket case session machine user customer patient subject unit device \
                  individual person run trace chain no nr number ref kunde maschine nummer client numero maquina usuario";
const STEP: &str = "step steps n i k seq order index idx position turn visit wave schritt etape paso";

/// What a heading says of the moments below it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Moment {
    Arrival,
    Start,
    /// “Start”, of the call or of its service.
    Begin,
    End,
    /// The end of those who gave up.
    Quit,
    /// “Time”.
    Some,
    Other,
}

pub(super) struct Name {
    words: Vec<String>,
    joined: String,
}

impl Name {
    pub fn new(text: &str) -> Self {
        let plain: String = text.chars().take(200).nfkd().filter(|&mark| !is_combining_mark(mark)).collect();
        let words = Heading::new(&plain).words().to_vec();
        Self { joined: words.concat(), words }
    }

    pub fn has(&self, list: &str) -> bool {
        let any = |test: &dyn Fn(&str) -> bool| self.words.iter().any(|word| test(word));
        list.split(' ').any(|pattern| match (pattern.strip_prefix('*'), pattern.strip_suffix('*')) {
            (Some(_), Some(_)) => self.joined.contains(pattern.trim_matches('*')),
            (Some(end), None) => any(&|word| word.ends_with(end)),
            (None, Some(start)) => any(&|word| word.starts_with(start)),
            (None, None) => any(&|word| word == pattern),
        })
    }

    /// Its letters and digits alone.
    pub fn key(&self) -> &str {
        &self.joined
    }

    pub fn is_known(&self) -> bool {
        self.moment().is_some() || self.length().is_some() || self.is_id() || self.has(OUTCOME) || self.is_count()
    }

    pub fn moment(&self) -> Option<Moment> {
        let (begins, ends) = (self.has(BEGIN), self.has(END));
        // In “Wait in minutes” and “Time to answer” the small words name no moment.
        let is_phrase =
            self.words.iter().rev().skip(1).any(|word| word == "in" || word == "to") && self.length().is_some();
        let in_line = self.has(QUEUE) || self.has(WAIT);
        Some(match () {
            () if is_phrase || self.has(GAP) || self.has("id no nr number count type code level bytes tokens size") => {
                return None;
            }
            () if self.has(OTHER_TIME) && !self.has("actual *arriv*") && !(self.has("app*") && (begins || ends)) => {
                Moment::Other
            }
            () if self.has("schedul* plan* expect* soc") || self.has(WRAP_UP) || self.has("hold") => Moment::Other,
            () if self.has(QUIT) => Moment::Quit,
            () if in_line && ends => Moment::Quit,
            () if in_line && begins => Moment::Arrival,
            () if ends && !begins => Moment::End,
            () if (begins || self.has("entry in")) && (self.has(SERVICE) || self.has("agent work doctor")) => {
                Moment::Start
            }
            () if self.has(START) => Moment::Start,
            () if self.has(ARRIVAL) => Moment::Arrival,
            () if begins => Moment::Begin,
            () if self.has("servic* doctor provider physician") && !self.has(LENGTH) => Moment::Start,
            () if self.has(WHEN) && !self.has(LENGTH) => Moment::Some,
            () => return None,
        })
    }

    /// The role of the durations below it, and its rank among others for that role. Lower is better.
    pub fn length(&self) -> Option<(Role, u8)> {
        let is_timed = self.has(TIME_TAKEN) || self.has(LENGTH) || self.unit().is_some();
        let is_line_length = self.has(QUEUE) && self.has("length len") && self.unit().is_none();
        Some(match () {
            () if self.has(OTHER_FIGURE) || is_line_length => return None,
            () if self.has(GAP) => (Role::Gap, 0),
            () if self.has(WRAP_UP) => (Role::WrapUp, 0),
            () if self.has(QUIT) && is_timed => (Role::Wait, 5),
            () if self.has(WAIT) => (Role::Wait, 0),
            () if self.has(QUEUE) && is_timed => (Role::Wait, 1),
            () if self.has("answer*") && is_timed => (Role::Wait, 2),
            () if self.has("ring*") => (Role::Wait, 3),
            () if self.has("hold*") => (Role::Wait, 4),
            () if self.has(STAY) => (Role::Stay, 0),
            () if self.has("handl* aht dmt tmo") => (Role::Service, 0),
            () if self.has(SERVICE) => (Role::Service, 1),
            () if self.has(LENGTH) => (Role::Service, 2),
            () => return None,
        })
    }

    /// Whether it can only head durations.
    pub fn says_length(&self) -> bool {
        self.has(LENGTH) || (self.has(WAIT) && !self.has(BEGIN) && !self.has(END))
    }

    /// Whether it names an end of something, so that it cannot head durations.
    pub fn says_moment(&self) -> bool {
        !self.has(LENGTH) && self.moment().is_some() && (self.has(BEGIN) || self.has(END) || self.has("at entry"))
    }

    /// The seconds in a unit that is run into its last word, or that is its only word.
    pub fn unit(&self) -> Option<f64> {
        let last = self.words.last()?;
        let glued =
            [("sec secs seconds", 1.0), ("timems durationms latencyms millis", 1e-3), ("mins minutes timemin", 60.0)];
        let alone = match last.as_str() {
            "tag" | "jour" | "dia" => seconds_in("day"),
            "stunde" => seconds_in("hour"),
            "t" | "m" | "d" | "h" | "s" if self.words.len() == 1 => None,
            word => seconds_in(word).filter(|_| !self.has("of per")),
        };
        alone.or_else(|| glued.iter().find(|unit| unit.0.split(' ').any(|end| last.ends_with(end))).map(|unit| unit.1))
    }

    pub fn is_count(&self) -> bool {
        self.has(COUNT)
            && self.length().is_none()
            && !self.has("id abandon* lost missed pct percent time")
            && !self.is_staff()
    }

    pub fn is_staff(&self) -> bool {
        self.has(STAFF) && !self.has("id name time hours")
    }

    pub fn is_state(&self) -> bool {
        self.has(STATE)
    }

    /// Whether it may head states, if the rest of the file suggests a sequence.
    pub fn is_stage(&self) -> bool {
        self.has(STAGE)
    }

    pub fn is_outcome(&self) -> bool {
        self.has(OUTCOME)
    }

    pub fn is_id(&self) -> bool {
        self.has(ID) && !self.is_state() && self.length().is_none() && !self.has("type status phone")
    }

    pub fn is_step(&self) -> bool {
        self.has(STEP) && !self.has("id time")
    }

    pub fn is_day(&self) -> bool {
        self.has("*date day weekday dow *datum tag wochentag jour fecha dia") && !self.has("of per time")
    }
}
