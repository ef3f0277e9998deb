//! What the page may ask. A call names an opened mesh and all edits since, so no answer depends on an earlier one.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use isoglue::{
    BasisKind, BasisOptions, Case, ClassifyOptions, DimOptions, Draft, Edit, Error, Format, HilbertOptions,
    MeshOptions, Output, PointLoci, Progress, Rational, RationalPoints, Result, Selection, Track, limits,
};
use serde_json::{Value as Json, json};

use super::fields::{Fields, count, exact, float, range, text, two};
use super::http::error_json;

pub type Call = fn(&Session, &[u8]) -> Result<Json>;

pub const CALLS: [(&str, Call); 5] = [
    ("start", Session::start),
    ("open", Session::open),
    ("scene", Session::scene),
    ("loci", Session::loci),
    ("result", Session::result),
];

/// How many opened meshes, and how many points' loci, are remembered.
const KEPT: usize = 32;

/// No lock is held during a call of the library, so none guards anything half changed.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The latest values, by their keys.
struct Recent<K, V>(Mutex<VecDeque<(K, Arc<V>)>>);

impl<K: PartialEq, V> Recent<K, V> {
    fn get(&self, key: &K) -> Option<Arc<V>> {
        locked(&self.0).iter().find(|entry| entry.0 == *key).map(|entry| Arc::clone(&entry.1))
    }

    fn add(&self, key: K, value: V) -> Arc<V> {
        let (mut entries, value) = (locked(&self.0), Arc::new(value));
        entries.push_front((key, Arc::clone(&value)));
        entries.truncate(KEPT);
        value
    }
}

/// Collects notes and warnings for the page, and passes them on.
struct Notices<'a>(Mutex<Vec<Json>>, &'a dyn Progress);

impl Progress for Notices<'_> {
    fn note(&self, text: &str) {
        locked(&self.0).push(json!({ "kind": "note", "text": text }));
        self.1.note(text);
    }

    fn warn(&self, text: &str) {
        locked(&self.0).push(json!({ "kind": "warning", "text": text }));
        self.1.warn(text);
    }
}

/// A mesh as it was opened.
pub struct Source {
    name: String,
    draft: Draft,
    notices: Vec<Json>,
}

impl Source {
    pub fn new(name: &str, progress: &dyn Progress, read: impl FnOnce(&dyn Progress) -> Result<Draft>) -> Result<Self> {
        let notices = Notices(Mutex::default(), progress);
        let draft = read(&notices)?;
        // What cannot be drawn is refused now.
        draft.model().plot()?;
        Ok(Self { name: name.into(), draft, notices: locked(&notices.0).clone() })
    }

    fn to_json(&self, number: usize) -> Json {
        let too_large = limits::DRAGGED_ELEMENTS.check(self.draft.model().mesh().nets().len()).err();
        json!({ "number": number, "name": self.name, "notices": self.notices, "too_large": too_large.as_ref().map(error_json) })
    }
}

pub struct Session {
    first: Arc<Source>,
    opened: AtomicUsize,
    sources: Recent<usize, Source>,
    /// By the source, the point, and the edits of everything else.
    loci: Recent<(usize, usize, Vec<Edit>), PointLoci>,
}

/// A call about a mesh.
struct Asked {
    fields: Fields,
    number: usize,
    source: Arc<Source>,
    edits: Vec<Edit>,
}

fn numbers(point: &[Rational; 2]) -> Json {
    point.iter().map(Rational::to_string).collect()
}

impl Session {
    pub fn new(first: Source) -> Self {
        let (sources, loci) = (Recent(Mutex::default()), Recent(Mutex::default()));
        Self { first: first.into(), opened: 1.into(), sources, loci }
    }

    fn asked(&self, body: &[u8], keys: &[&str]) -> Result<Asked> {
        let fields = Fields::parse(body, &[&["source", "points", "edges", "vertices"], keys].concat())?;
        let number = fields.require("source", count)?;
        let source = if number == 0 { Some(Arc::clone(&self.first)) } else { self.sources.get(&number) };
        let forgotten =
            || Error::new(format!("the mesh is not among the last {KEPT} that were opened"), "open it again");
        Ok(Asked { source: source.ok_or_else(forgotten)?, edits: fields.edits()?, number, fields })
    }

    fn start(&self, body: &[u8]) -> Result<Json> {
        Fields::parse(body, &[])?;
        let is_editable = |name: &String| !name.starts_with("volumes/") && !name.starts_with("algebraic/");
        let planar: Vec<_> = Case::builtin_names().into_iter().filter(is_editable).collect();
        Ok(json!({ "cases": planar, "source": self.first.to_json(0) }))
    }

    /// A line with the `name`, and then the bytes of a file. Without those, the name is that of a built-in case.
    fn open(&self, body: &[u8]) -> Result<Json> {
        let mut parts = body.splitn(2, |&byte| byte == b'\n');
        let fields = Fields::parse(parts.next().unwrap_or_default(), &["name"])?;
        let name = format!("{:.200}", fields.require("name", text)?);
        let case = parts.next().map_or_else(|| Case::builtin(&name), |bytes| Case::parse(&name, bytes))?;
        let source = Source::new(&name, &(), |progress| case.draft(&MeshOptions::default(), progress))?;
        let number = self.opened.fetch_add(1, Ordering::SeqCst);
        Ok(self.sources.add(number, source).to_json(number))
    }

    fn loci_of(&self, asked: &Asked, point: usize) -> Result<Arc<PointLoci>> {
        let others = asked.edits.iter().filter(|edit| !matches!(edit, Edit::Move(moved, _) if *moved == point));
        let key = (asked.number, point, others.cloned().collect());
        match self.loci.get(&key) {
            Some(known) => Ok(known),
            None => Ok(self.loci.add(key, asked.source.draft.edited(&asked.edits)?.loci(point)?)),
        }
    }

    /// The picture of the mesh, after `point` has gone `to` a place, or to a locus within `reach` of it.
    fn scene(&self, body: &[u8]) -> Result<Json> {
        let mut asked = self.asked(body, &["degree", "smoothness", "regularity", "point", "to", "reach"])?;
        let ((degree, space), mut answer) = (asked.fields.space()?, json!({}));
        if let Some(point) = asked.fields.optional("point", count)? {
            let mut to = asked.fields.require("to", |value| two(value, exact))?;
            if let Some(reach) = asked.fields.optional("reach", exact)? {
                to = self.loci_of(&asked, point)?.snap(&to, &reach).unwrap_or(to);
            }
            answer["to"] = numbers(&to);
            answer["at"] = to.iter().map(Rational::to_f64).collect();
            asked.edits.push(Edit::Move(point, to));
        }
        match asked.source.draft.edited(&asked.edits) {
            Ok(draft) => answer["scene"] = draft.scene(&space, degree)?.render(Format::Json)?.into(),
            Err(error) => {
                let folds = asked.source.draft.folds(&asked.edits).into_iter();
                answer["folds"] = folds
                    .map(|fold| json!({ "at": fold.at, "outline": fold.outline, "regions": fold.regions }))
                    .collect();
                answer["refusal"] = error_json(&error);
            }
        }
        Ok(answer)
    }

    /// The loci on which `point` lies, and with a `window` the picture of them all.
    fn loci(&self, body: &[u8]) -> Result<Json> {
        let asked = self.asked(body, &["point", "window"])?;
        let point = asked.fields.require("point", count)?;
        let loci = self.loci_of(&asked, point)?;
        let Some(window) = asked.fields.optional("window", |value| two(value, |range| two(range, float)))? else {
            return Ok(json!({ "on": loci.holding_at(&asked.source.draft.edited(&asked.edits)?.points()[point]) }));
        };
        let track = |track: &Track| {
            let rational = track.rational_points.map(|known| match known {
                RationalPoints::Dense => "dense",
                RationalPoints::Absent => "absent",
                _ => "unknown",
            });
            json!({
                "locus": track.locus, "condition": track.holds.condition, "equations": track.holds.equations,
                "provisos": track.holds.assumptions, "no_real_point": track.holds.no_real_point, "gain": track.gain,
                "rational": rational, "lines": track.lines, "irrational_points": track.irrational_points,
            })
        };
        let place = |point: &[Rational; 2]| json!({ "exact": numbers(point), "at": point.each_ref().map(Rational::to_f64), "on": loci.holding_at(point) });
        Ok(json!({
            "tracks": loci.tracks(window)?.iter().map(track).collect::<Json>(),
            "points": loci.points().iter().map(place).collect::<Json>(),
        }))
    }

    /// What a `command` writes for the mesh, in a `format`.
    fn result(&self, body: &[u8]) -> Result<Json> {
        let keys = [
            "command",
            "format",
            "degree",
            "smoothness",
            "regularity",
            "degrees",
            "orders",
            "interface",
            "basis",
            "function",
        ];
        let Asked { fields, source, edits, .. } = self.asked(body, &keys)?;
        let (draft, (degree, space)) = (source.draft.edited(&edits)?, fields.space()?);
        let (model, notices, mut answer) = (draft.model(), &Notices(Mutex::default(), &()), json!({}));
        let unknown = |what: &str, name: &str| Error::new(format!("unknown {what} `{name:.60}`"), "reload the page");
        let name = fields.require("format", text)?;
        let formats = [Format::Text, Format::Json, Format::Csv, Format::Latex, Format::Toml, Format::Svg];
        let format =
            formats.into_iter().find(|format| format.to_string() == name).ok_or_else(|| unknown("format", name))?;
        let written = match fields.require("command", text)? {
            "convert" => model.render(format),
            "plot" => model.plot()?.render(format),
            "dim" => {
                let mut options = DimOptions::new(
                    fields.optional("degrees", |value| range(value, limits::DEGREE))?.unwrap_or(vec![degree]),
                );
                options.orders =
                    fields.optional("orders", |value| range(value, limits::SMOOTHNESS))?.unwrap_or_default();
                options.space = space;
                model.dimensions(&options, notices)?.render(format)
            }
            "hilbert" => {
                let mut options = HilbertOptions::default();
                options.space = space;
                model.hilbert(&options, notices)?.render(format)
            }
            "classify" => {
                let mut options = ClassifyOptions::default();
                options.selection = Selection::Numbers(fields.optional("interface", count)?.into_iter().collect());
                options.space = space;
                model.classify(&options, notices)?.render(format)
            }
            "basis" => {
                let mut options = BasisOptions::new(degree);
                options.space = space;
                options.kind = match fields.optional("basis", text)? {
                    Some("mds") => Some(BasisKind::Mds),
                    Some(other) => return Err(unknown("basis", other)),
                    None => None,
                };
                let basis = model.basis(&options, notices)?;
                answer["labels"] = basis.functions().iter().map(|function| function.label()).collect();
                // The number was chosen in the basis of another mesh, which may have been longer.
                let last = basis.functions().len().checked_sub(1);
                let function = fields.optional("function", count)?.zip(last).map(|(number, last)| number.min(last));
                answer["function"] = json!(function);
                if format == Format::Svg {
                    basis.plot(function.as_slice())?.render(format)
                } else {
                    basis.render(format)
                }
            }
            other => Err(unknown("command", other)),
        };
        answer["text"] = written?.into();
        answer["notices"] = locked(&notices.0).clone().into();
        Ok(answer)
    }
}
