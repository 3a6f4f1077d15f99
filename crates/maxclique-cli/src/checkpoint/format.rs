//! Version 1 of the format, as `docs/checkpoints.md` defines it.
//!
//! Every later release has to read it, so it has types of its own and follows no change in the solver.

use std::borrow::Cow;
use std::io::{BufRead, BufReader, Read};
use std::sync::Arc;

use anyhow::{Context, bail, ensure};
use maxclique::internals::{self, Fold, Lifting, SavedRun};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::hex::hex;
use super::identity::Identity;

const SIGNATURE: &str = "maxclique-checkpoint";

const VERSION: u32 = 1;

type Vertices<'a> = Cow<'a, [u32]>;

#[derive(Serialize, Deserialize)]
pub struct Document<'a> {
    pub identity: Identity,
    reduction: Option<Reduction<'a>>,
    searches: Vec<Search<'a>>,
    count: Option<Search<'a>>,
}

#[derive(Serialize, Deserialize)]
struct Reduction<'a> {
    taken: Vertices<'a>,
    /// Each is the middle vertex, the kept one and the merged one.
    folds: Vec<[u32; 3]>,
    components: Vec<Component<'a>>,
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
        Some(VERSION) => {}
        Some(version @ 2..) => bail!(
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
        Self {
            taken: Cow::from(&lifting.taken),
            folds: lifting.folds.iter().map(|fold| [fold.middle, fold.kept, fold.merged]).collect(),
            components: components.iter().map(component).collect(),
        }
    }

    fn load(self) -> anyhow::Result<internals::Reduction> {
        let component = |Component { vertices, weights, later_neighbours }| {
            internals::Component::new(vertices.into(), weights.into(), &later_neighbours)?
                .context("it is damaged: a component is not a graph")
        };
        let folds = self
            .folds
            .into_iter()
            .map(|[middle, kept, merged]| Fold { middle, kept, merged })
            .collect();
        Ok(internals::Reduction {
            lifting: Lifting { taken: self.taken.into(), folds },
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
