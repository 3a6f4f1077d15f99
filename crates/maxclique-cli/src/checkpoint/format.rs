//! The format, as `docs/checkpoints.md` defines it. It writes version 3, and reads 1 and 2 too.
//!
//! Every later release has to read it, so it has types of its own and follows no change in the solver.

use std::borrow::Cow;
use std::io::{BufRead, BufReader, Read};
use std::sync::Arc;

use anyhow::{Context, bail, ensure};
use maxclique::internals::{self, Cut, Lifting, SavedComponent, SavedDivision, SavedRun, StepKind};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::hex::hex;
use super::identity::Identity;

const SIGNATURE: &str = "maxclique-checkpoint";

const VERSION: u32 = 3;

type Vertices<'a> = Cow<'a, [u32]>;

#[derive(Serialize, Deserialize)]
pub struct Document<'a> {
    pub identity: Identity,
    root: Option<Part<'a>>,
    /// Versions 1 and 2 have these two in place of the root.
    #[serde(default, skip_serializing)]
    reduction: Option<Reduction<'a>>,
    #[serde(default, skip_serializing)]
    searches: Vec<Search<'a>>,
    count: Option<Search<'a>>,
    #[serde(default)]
    component_counts: Vec<(u32, Search<'a>)>,
}

#[derive(Serialize, Deserialize)]
struct Part<'a> {
    search: Search<'a>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    second_open: Option<Vec<Open<'a>>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    cuts: Vec<(Vertices<'a>, u32)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    division: Option<Division<'a>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    parts: Vec<Part<'a>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Division<'a> {
    Reduction(Reduction<'a>),
    Sum(Cow<'a, [Vec<u32>]>),
    Best(Cow<'a, [Vec<u32>]>),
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

#[derive(Clone, Serialize, Deserialize)]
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
        root: Some(Part::new(&record.root)),
        reduction: None,
        searches: Vec::new(),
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
        let root = self.root.unwrap_or_else(|| Part::migrated(self.reduction, self.searches));
        Ok(SavedRun {
            root: root.load()?,
            count: self.count.map(Search::load),
            component_counts: self
                .component_counts
                .into_iter()
                .map(|(first, count)| (first, count.load()))
                .collect(),
        })
    }
}

impl<'a> Part<'a> {
    fn new(saved: &'a SavedComponent) -> Self {
        let division = saved.division.as_ref().map(|saved| match &*saved.division {
            internals::Division::Kernel(reduction) => {
                Division::Reduction(Reduction::new(reduction))
            }
            internals::Division::Sum(parts) => Division::Sum(parts.into()),
            internals::Division::Best(parts) => Division::Best(parts.into()),
        });
        Self {
            search: Search::new(&saved.search),
            second_open: saved.sparse_open.as_deref().map(Open::all),
            cuts: saved.cuts.iter().map(|cut| (Cow::from(&cut.vertices), cut.limit)).collect(),
            division,
            parts: saved.division.iter().flat_map(|saved| &saved.parts).map(Self::new).collect(),
        }
    }

    /// Earlier versions do not say which engine has left the open work, so both get it.
    fn migrated(reduction: Option<Reduction<'a>>, searches: Vec<Search<'a>>) -> Self {
        let of_search = |search: Search<'a>| Self {
            second_open: search.open.clone(),
            search,
            cuts: Vec::new(),
            division: None,
            parts: Vec::new(),
        };
        let mut parts: Vec<Self> = searches.into_iter().map(of_search).collect();
        if reduction.is_none() && parts.len() == 1 {
            return parts.remove(0);
        }
        let unstarted =
            Search { best: Cow::default(), floor: 0, bound: u64::MAX, listed: 0, open: None };
        Self { division: reduction.map(Division::Reduction), parts, ..of_search(unstarted) }
    }

    fn load(self) -> anyhow::Result<SavedComponent> {
        ensure!(
            self.division.is_some() || self.parts.is_empty(),
            "it is damaged: it has parts of nothing"
        );
        let parts = self.parts.into_iter().map(Self::load).collect::<Result<_, _>>()?;
        let division = match self.division {
            None => None,
            Some(Division::Reduction(reduction)) => {
                Some(internals::Division::Kernel(reduction.load()?))
            }
            Some(Division::Sum(parts)) => Some(internals::Division::Sum(parts.into())),
            Some(Division::Best(parts)) => Some(internals::Division::Best(parts.into())),
        };
        Ok(SavedComponent {
            search: self.search.load(),
            sparse_open: self.second_open.map(Open::load_all),
            cuts: self
                .cuts
                .into_iter()
                .map(|(vertices, limit)| Cut::new(vertices.into(), limit))
                .collect(),
            division: division
                .map(|division| SavedDivision { division: Arc::new(division), parts }),
        })
    }
}

impl<'a> Reduction<'a> {
    fn new(internals::Reduction { lifting, components }: &'a internals::Reduction) -> Self {
        let component = |component: &'a internals::KernelComponent| Component {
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
            internals::KernelComponent::new(vertices.into(), weights.into(), &later_neighbours)?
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
        Self {
            best: Cow::from(&search.best),
            floor: search.floor,
            bound: search.bound,
            listed: search.listed,
            open: search.open.as_deref().map(Open::all),
        }
    }

    fn load(self) -> internals::SavedSearch {
        let Self { best, floor, bound, listed, open } = self;
        internals::SavedSearch {
            best: best.into(),
            floor,
            bound,
            listed,
            open: open.map(Open::load_all),
        }
    }
}

impl<'a> Open<'a> {
    fn all(work: &'a [internals::OpenWork]) -> Vec<Self> {
        let new = |open: &'a internals::OpenWork| Self {
            chosen: Cow::from(&open.chosen),
            candidates: Cow::from(&open.candidates),
            floor: open.floor,
            bound: open.bound,
            branches: Cow::from(&open.branches),
        };
        work.iter().map(new).collect()
    }

    fn load_all(work: Vec<Self>) -> Vec<internals::OpenWork> {
        let load = |Self { chosen, candidates, floor, bound, branches }| internals::OpenWork {
            chosen: chosen.into(),
            candidates: candidates.into(),
            floor,
            bound,
            branches: branches.into(),
        };
        work.into_iter().map(load).collect()
    }
}
