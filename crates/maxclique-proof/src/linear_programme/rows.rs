//! The programme's rows, and where each comes from. A row is derived when it is first used.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use maxclique::internals::{Cut, GOMORY_DENOMINATOR, LinearProgramme};

use crate::derivation::Derivation;
use crate::inequality::Inequality;
use crate::part::Part;
use crate::{ConstraintId, Error, Vertex, Weight};

/// Proves a limit for another part, by whatever method suits that.
pub type Prove<'a> = &'a dyn Fn(&Part, Weight, &mut Derivation<'_>) -> Result<(), Error>;

struct Row {
    /// They are increasing, and one that is repeated counts that many times.
    vertices: Vec<Vertex>,
    limit: u32,
    /// For a Chvátal-Gomory cut, the rows that it is a rounded sum of.
    multiples: Vec<(Rc<Row>, u128)>,
    id: Cell<Option<ConstraintId>>,
}

/// In the programme's order.
pub struct Rows {
    rows: Vec<Rc<Row>>,
    derived: RefCell<Vec<ConstraintId>>,
}

impl Rows {
    pub fn new(programme: &LinearProgramme) -> Self {
        let row = |(vertices, limit): (&[Vertex], u32)| {
            Rc::new(Row {
                vertices: vertices.to_vec(),
                limit,
                multiples: Vec::new(),
                id: Cell::new(None),
            })
        };
        Self { rows: programme.rows().map(row).collect(), derived: RefCell::default() }
    }

    /// Makes the change that the programme has just made.
    pub fn follow(&mut self, programme: &mut LinearProgramme) {
        let (kept, cuts) = std::mem::take(&mut programme.last_change);
        let old = |row: u32| Rc::clone(&self.rows[row as usize]);
        let new = |Cut { vertices, limit, multipliers }: Cut| {
            let multiples = multipliers
                .into_iter()
                .map(|(row, multiplier)| (old(row), multiplier.into()))
                .collect();
            Rc::new(Row { vertices, limit, multiples, id: Cell::new(None) })
        };
        self.rows = kept.into_iter().map(old).chain(cuts.into_iter().map(new)).collect();
    }

    pub fn sum(&self, prices: &[u128], part: &Part) -> Inequality {
        sum(self.priced(prices), part)
    }

    pub fn push_sum(
        &self,
        prices: &[u128],
        part: &Part,
        for_cut: Prove<'_>,
        proof: &mut Derivation<'_>,
    ) -> Result<(), Error> {
        self.push_multiples(&mut self.priced(prices), part, for_cut, proof)
    }

    pub fn delete_all(self, proof: &mut Derivation<'_>) {
        self.derived.into_inner().into_iter().for_each(|id| proof.delete(id));
    }

    fn priced(&self, prices: &[u128]) -> impl Iterator<Item = (&Row, u128)> {
        self.rows
            .iter()
            .zip(prices)
            .filter(|&(_, &price)| price > 0)
            .map(|(row, &price)| (&**row, price))
    }

    fn push_multiples(
        &self,
        multiples: &mut dyn Iterator<Item = (&Row, u128)>,
        part: &Part,
        for_cut: Prove<'_>,
        proof: &mut Derivation<'_>,
    ) -> Result<(), Error> {
        proof.push_sum(multiples, |proof, (row, factor)| {
            self.push(row, part, for_cut, proof)?;
            proof.multiply(factor);
            Ok(())
        })
    }

    fn push(
        &self,
        row: &Row,
        part: &Part,
        for_cut: Prove<'_>,
        proof: &mut Derivation<'_>,
    ) -> Result<(), Error> {
        if let Some(id) = row.id.get() {
            proof.push(id);
            return Ok(());
        }
        if !row.multiples.is_empty() {
            let multiples = || row.multiples.iter().map(|(row, factor)| (&**row, *factor));
            let (sum, mut wanted) = (sum(multiples(), part), vec![0; part.len()]);
            row.vertices.iter().for_each(|&vertex| wanted[vertex as usize] += 1);
            if sum.limit_for(&wanted, GOMORY_DENOMINATOR.into()) > row.limit.into() {
                return Err(Error::SolverFault);
            }
            self.push_multiples(&mut multiples(), part, for_cut, proof)?;
            sum.adjust_to(&wanted, GOMORY_DENOMINATOR.into(), part, proof)?;
        } else if row.limit == 1 {
            part.push_clique(row.vertices.iter().copied(), proof)?;
            if row.vertices.len() <= 2 {
                return Ok(());
            }
        } else {
            let runs = row.vertices.chunk_by(|a, b| a == b);
            let (vertices, weights): (Vec<Vertex>, _) =
                runs.map(|run| (run[0], run.len() as Weight)).unzip();
            for_cut(
                &Part { weights, ..part.restricted(&vertices, proof.out.stop)? },
                row.limit.into(),
                proof,
            )?;
        }
        let id = proof.pop().ok_or(Error::SolverFault)?;
        row.id.set(Some(id));
        self.derived.borrow_mut().push(id);
        proof.push(id);
        Ok(())
    }
}

fn sum<'a>(multiples: impl Iterator<Item = (&'a Row, u128)>, part: &Part) -> Inequality {
    let mut sum = Inequality::empty(part);
    multiples.for_each(|(row, factor)| sum.add_row(&row.vertices, row.limit, factor));
    sum
}
