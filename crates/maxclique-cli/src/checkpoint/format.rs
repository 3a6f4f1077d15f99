//! The format, as `docs/checkpoints.md` defines it. It writes version 2, and also reads version 1.
//!
//! Every later release has to read it, so it has types of its own and follows no change in the solver.

use std::borrow::Cow;
use std::io::{BufRead, BufReader, Read};
use std::sync::Arc;

use anyhow::{Context, bail, ensure};
use maxclique::internals::{self, Lifting, SavedRun, StepKind};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::hex::hex;
use super::identity::Identity;

const SIGNATURE: &str = "maxclique-checkpoint";

const VERSION: u32 = 2;

type Vertices<'a> = Cow<'a, [u32]>;

#[derive(Serialize, Deserialize)]
pub struct Document<'a> {
    pub identity: Identity,
    reduction: Option<Reduction<'a>>,
    searches: Vec<Search<'a>>,
    count: Option<Search<'a>>,
    #[serde(default)]
    component_counts: Vec<(u32, Search<'a>)>,
}

#[derive(Serialize, Deserialize)]
struct Reduction<'a> {
    #[serde(default)]
    steps: Vec<(Kind, u32, Vertices<'a>)>,
    /// Version 1 has these two in place of steps. A fold is the middle vertex, the kept one and the
    /// merged one.
    #[serde(default, skip_serializing)]
    taken: Vec<u32>,
    #[serde(default, skip_serializing)]
    folds: Vec<[u32; 3]>,
    components: Vec<Component<'a>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Unless,
    With,
}

#[derive(Serialize, Deserialize)]
struct Component<'a> {
    vertices: Vertices<'a>,
    weights: Cow<'a, [u64]>,
    later_neighbours: Vec<Vertices<'a>>,
}

#[derive(Serialize, Deserialize)]
struct Search<'a> {
    best: Vertices<'a>,
    floor: u64,
    bound: u64,
    listed: u64,
    open: Option<Vec<Open<'a>>>,
}

#[derive(Serialize, Deserialize)]
struct Open<'a> {
    chosen: Vertices<'a>,
    candidates: Vertices<'a>,
    floor: u64,
    bound: u64,
    branches: Cow<'a, [(u32, u64)]>,
}

pub fn encode(identity: &Identity, record: &SavedRun) -> anyhow::Result<Vec<u8>> {
    let mut body = serde_json::to_vec(&Document {
        identity: identity.clone(),
        reduction: record.reduction.as_deref().map(Reduction::new),
        searches: record.searches.iter().map(Search::new).collect(),
        count: record.count.as_ref().map(Search::new),
        component_counts: record
            .component_counts
            .iter()
            .map(|(&first, count)| (first, Search::new(count)))
            .collect(),
    })?;
    body.push(b'\n');
    Ok([format!("{SIGNATURE} {VERSION} {}\n", hex(&Sha256::digest(&body))).into_bytes(), body]
        .concat())
}

pub fn decode(file: impl Read) -> anyhow::Result<Document<'static>> {
    let (mut file, mut header, mut body) = (BufReader::new(file), Vec::new(), Vec::new());
    file.by_ref().take(256).read_until(b'\n', &mut header)?;
    let header = String::from_utf8_lossy(&header);
    let mut fields = header.split_ascii_whitespace();
    ensure!(fields.next() == Some(SIGNATURE), "the file exists, and is not a checkpoint");
    match fields.next().and_then(|version| version.parse().ok()) {
        Some(1..=VERSION) => {}
        Some(version @ 1..) => bail!(
            "it is from a later release: its format is {version}, and this one reads {VERSION}"
        ),
        _ => bail!("it is damaged: its format has no version"),
    }
    file.read_to_end(&mut body)?;
    ensure!(
        fields.next() == Some(&hex(&Sha256::digest(&body))),
        "it is damaged: its checksum is wrong"
    );
    serde_json::from_slice(&body).context("it is damaged")
}

impl Document<'_> {
    pub fn into_record(self) -> anyhow::Result<SavedRun> {
        Ok(SavedRun {
            reduction: self.reduction.map(Reduction::load).transpose()?.map(Arc::new),
            searches: self.searches.into_iter().map(Search::load).collect(),
            count: self.count.map(Search::load),
            component_counts: self
                .component_counts
                .into_iter()
                .map(|(first, count)| (first, count.load()))
                .collect(),
        })
    }
}

impl<'a> Reduction<'a> {
    fn new(internals::Reduction { lifting, components }: &'a internals::Reduction) -> Self {
        let component = |component: &'a internals::Component| Component {
            vertices: Cow::from(&component.vertices),
            weights: Cow::from(&component.weights),
            later_neighbours: component.later_neighbours().map(Cow::from).collect(),
        };
        let step = |(kind, vertex, list)| match kind {
            StepKind::JoinsUnless => (Kind::Unless, vertex, Cow::from(list)),
            StepKind::StandsFor => (Kind::With, vertex, Cow::from(list)),
        };
        Self {
            steps: lifting.steps().map(step).collect(),
            taken: Vec::new(),
            folds: Vec::new(),
            components: components.iter().map(component).collect(),
        }
    }

    fn load(self) -> anyhow::Result<internals::Reduction> {
        let component = |Component { vertices, weights, later_neighbours }| {
            internals::Component::new(vertices.into(), weights.into(), &later_neighbours)?
                .context("it is damaged: a component is not a graph")
        };
        let mut lifting = Lifting::default();
        for (kind, vertex, list) in self.steps.into_iter().rev() {
            let kind = match kind {
                Kind::Unless => StepKind::JoinsUnless,
                Kind::With => StepKind::StandsFor,
            };
            lifting.push(kind, vertex, list.iter().copied());
        }
        for [middle, kept, merged] in self.folds {
            lifting.push(StepKind::JoinsUnless, middle, [kept]);
            lifting.push(StepKind::StandsFor, kept, [merged]);
        }
        self.taken.into_iter().for_each(|vertex| lifting.push(StepKind::JoinsUnless, vertex, []));
        Ok(internals::Reduction {
            lifting,
            components: self.components.into_iter().map(component).collect::<Result<_, _>>()?,
        })
    }
}

impl<'a> Search<'a> {
    fn new(search: &'a internals::SavedSearch) -> Self {
        let open = |open: &'a internals::OpenWork| Open {
            chosen: Cow::from(&open.chosen),
            candidates: Cow::from(&open.candidates),
            floor: open.floor,
            bound: open.bound,
            branches: Cow::from(&open.branches),
        };
        Self {
            best: Cow::from(&search.best),
            floor: search.floor,
            bound: search.bound,
            listed: search.listed,
            open: search.open.as_ref().map(|all| all.iter().map(open).collect()),
        }
    }

    fn load(self) -> internals::SavedSearch {
        let open = |Open { chosen, candidates, floor, bound, branches }| internals::OpenWork {
            chosen: chosen.into(),
            candidates: candidates.into(),
            floor,
            bound,
            branches: branches.into(),
        };
        let Self { best, floor, bound, listed, open: all } = self;
        internals::SavedSearch {
            best: best.into(),
            floor,
            bound,
            listed,
            open: all.map(|all| all.into_iter().map(open).collect()),
        }
    }
}
