use std::fmt;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::thread;

use maxclique::internals::{self, StopCondition};
use maxclique::{Graph, Options, Problem, Solution, Status, Value};

use crate::derivation::Derivation;
use crate::files::Draft;
use crate::model::{self, Model};
use crate::writer::Writer;
use crate::{Error, Vertex, Weight, groups, plan};

/// The searches recurse once for each vertex of a set. Only the stack that they use takes memory.
const STACK_BYTES: usize = 1 << 28;

/// The two files of a proof, for `veripb MODEL DERIVATION`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// The problem, in `STEM.opb`.
    pub model: PathBuf,
    /// The steps of the proof, in `STEM.pbp`.
    pub derivation: PathBuf,
    /// The size of both together.
    pub bytes: u64,
    /// No clique or independent set weighs more. The checker prints its negative as the objective's lower bound. A
    /// cover is proven through the independent set that it leaves.
    pub bound: i64,
}

/// Writes one proof. Make it before the search, so that what cannot be proven is refused at once.
pub struct Prover<'a> {
    graph: &'a Graph,
    problem: Problem,
    target: Option<Value>,
    weights: Vec<i64>,
    model: Draft,
    derivation: Draft,
    stop: StopCondition,
    on_progress: Box<dyn Fn(u64) + Send + 'a>,
}

impl<'a> Prover<'a> {
    /// The most vertices and conflicting pairs, together, that a model may have. The checker needs over 5 GB for 12
    /// million. For a clique, every two vertices that are not adjacent are such a pair.
    pub const MAX_MODEL_SIZE: u64 = 20_000_000;

    /// Prepares to write `STEM.opb` and `STEM.pbp`, and removes any files of those names. The time limit of `options`
    /// counts from now, and its cancel token stops the prover too.
    ///
    /// # Errors
    ///
    /// Fails if the weights are fractional, vertices are fixed, the model is too large, or the files cannot be made.
    pub fn new(graph: &'a Graph, options: &Options, stem: impl AsRef<Path>) -> Result<Self, Error> {
        let (problem, target) =
            internals::unconstrained_question(options).ok_or(Error::FixedVertices)?;
        let size = model::size(graph, problem == Problem::Clique);
        if size > Self::MAX_MODEL_SIZE {
            return Err(Error::ModelTooLarge { size, limit: Self::MAX_MODEL_SIZE });
        }
        let weights = model::weights(graph)?;
        let (model, derivation) =
            (Draft::create(stem.as_ref(), "opb")?, Draft::create(stem.as_ref(), "pbp")?);
        derivation.remove_earlier()?;
        model.remove_earlier()?;
        let (stop, on_progress) = (StopCondition::start(options), Box::new(|_| {}));
        Ok(Self { graph, problem, target, weights, model, derivation, stop, on_progress })
    }

    /// Has `observer` told of the bytes written so far, now and then, on the prover's own thread.
    #[must_use]
    pub fn on_progress(self, observer: impl Fn(u64) + Send + 'a) -> Self {
        Self { on_progress: Box::new(observer), ..self }
    }

    /// Proves that `solution` is optimal, or that its target is impossible. It is what [`maxclique::solve`] gave for the
    /// same graph and options.
    ///
    /// # Errors
    ///
    /// Fails if the solution claims neither, the prover is stopped, a file cannot be written, or the claim is false.
    /// No file is left then.
    pub fn prove(self, solution: &Solution) -> Result<Proof, Error> {
        let path = self.derivation.path.clone();
        thread::scope(|scope| {
            let builder =
                thread::Builder::new().name("maxclique-proof".into()).stack_size(STACK_BYTES);
            let proving = builder
                .spawn_scoped(scope, || self.write(solution))
                .map_err(|cause| Error::Io { path, cause })?;
            proving.join().unwrap_or_else(|panic| resume_unwind(panic))
        })
    }

    fn write(self, solution: &Solution) -> Result<Proof, Error> {
        let mut is_chosen = vec![self.problem == Problem::VertexCover; self.weights.len()];
        for &vertex in &solution.vertices {
            *is_chosen.get_mut(vertex).ok_or(Error::SolverFault)? =
                self.problem != Problem::VertexCover;
        }
        let chosen = self.weights.iter().zip(&is_chosen).filter(|&(_, &is_chosen)| is_chosen);
        let value: i64 = chosen.map(|(weight, _)| weight).sum();
        let bound = match (solution.status, self.target) {
            (Status::Optimal, _) => value,
            (Status::TargetImpossible, Some(target)) => self.most_short_of(target),
            (Status::TimeLimit | Status::Interrupted, _) => {
                return Err(Error::Stopped(solution.status));
            }
            (Status::GapReached, _) => return Err(Error::GapReached),
            _ => return Err(Error::TargetReached),
        };

        let mut out = Writer::new(&self.model, 0, &self.stop, &self.on_progress);
        let model =
            Model::write(self.graph, self.problem == Problem::Clique, self.weights, &mut out)?;
        let has_conflict = |(&is_in, vertex): (&bool, Vertex)| {
            is_in
                && model.later_conflicts.row(vertex).iter().any(|&other| is_chosen[other as usize])
        };
        if value.max(0) > bound || is_chosen.iter().zip(0..).any(has_conflict) {
            return Err(Error::SolverFault);
        }
        let mut proof = Derivation::new(
            &model,
            Writer::new(&self.derivation, out.bytes, &self.stop, &self.on_progress),
        );
        groups::replace_by_pairs(&model, &mut proof)?;
        plan::prove(&model, is_chosen.clone(), bound as Weight, &mut proof)?;
        conclude(&is_chosen, value, bound, &mut proof)?;

        self.model.sync()?;
        self.derivation.sync()?;
        self.model.publish()?;
        self.derivation.publish().inspect_err(|_| drop(self.model.remove_earlier()))?;
        Ok(Proof {
            model: self.model.path.clone(),
            derivation: self.derivation.path.clone(),
            bytes: proof.out.bytes,
            bound,
        })
    }

    /// The most that a clique or an independent set can weigh, if its solution misses `target`.
    fn most_short_of(&self, target: Value) -> i64 {
        let is_cover = self.problem == Problem::VertexCover;
        let target = match target {
            Value::Integer(integer) => i128::from(integer),
            Value::Real(real) => (if is_cover { real.floor() } else { real.ceil() }) as i128,
        };
        let total = |weights: &mut dyn Iterator<Item = &i64>| {
            weights.copied().map(i128::from).sum::<i128>()
        };
        let needed =
            if is_cover { total(&mut self.weights.iter()).saturating_sub(target) } else { target };
        needed
            .saturating_sub(1)
            .clamp(-1, total(&mut self.weights.iter().filter(|&&weight| weight > 0))) as i64
    }
}

impl fmt::Debug for Prover<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Prover")
            .field("derivation", &self.derivation.path)
            .finish_non_exhaustive()
    }
}

/// The objective is minimised, so the bound and the solution's value change their signs and their places.
fn conclude(
    is_chosen: &[bool],
    value: i64,
    bound: i64,
    proof: &mut Derivation<'_>,
) -> Result<(), Error> {
    let id = proof.pop().unwrap_or_else(|| {
        proof.out.text.put("rup >= 0;\n");
        proof.next_id()
    });
    if is_chosen.is_empty() {
        // The checker takes an empty list in the conclusion for no solution.
        proof.out.text.put("sol;\n");
    }
    proof
        .out
        .text
        .put("output NONE;\nconclusion BOUNDS")
        .number(-bound)
        .put(" :")
        .number(id)
        .number(-value)
        .put(" :");
    for (&is_in, vertex) in is_chosen.iter().zip(0..) {
        proof.out.text.literal(vertex, is_in);
        proof.out.poll()?;
    }
    proof.out.text.put(";\nend pseudo-Boolean proof;\n");
    proof.out.flush()
}
