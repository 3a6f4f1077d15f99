//! If an automorphism maps a neighbour of a vertex to that vertex, then some best set lacks the neighbour: the image
//! of a set that has it has the vertex, and so none of its neighbours.

use maxclique::internals::hints;

use super::Kernel;
use crate::derivation::Derivation;
use crate::part::Part;
use crate::{Error, Vertex, Weight, colouring};

const SIZES: std::ops::RangeInclusive<usize> = 8..=4096;

/// For each dropped vertex the checker looks at every conflict. This is its time for one, in the units of a search.
const WORK_PER_CONFLICT: u64 = 200;

/// The most for one vertex's neighbours.
const MAX_WORK: u64 = 20_000_000_000;

/// A proof that takes less is not worth a search for automorphisms.
const LEAST_WORK: u64 = 100_000;

/// For each vertex of an orbit but its first, a generator and the vertex that it maps there.
type Orbit = Vec<Option<(usize, Vertex)>>;

impl Kernel<'_> {
    pub(super) fn break_symmetry(&mut self, proof: &mut Derivation<'_>) -> Result<(), Error> {
        loop {
            let dropped_before = self.terms.len();
            for component in self.part()?.components(proof.out.stop)? {
                // A witness would have to map chains to each other.
                if SIZES.contains(&component.len())
                    && !component.variables.iter().any(|&vertex| self.is_merged(vertex))
                {
                    self.drop_images(&component, proof)?;
                }
            }
            if self.terms.len() == dropped_before {
                return Ok(());
            }
            self.apply_rules(proof)?;
        }
    }

    fn drop_images(&mut self, part: &Part, proof: &mut Derivation<'_>) -> Result<(), Error> {
        let (matrix, stop) = (hints::matrix_of(&part.conflicts, &part.weights)?, proof.out.stop);
        let chosen =
            part.vertices().filter(|&vertex| self.solution[part.variable(vertex) as usize]);
        let limit: Weight = chosen.map(|vertex| part.weight(vertex)).sum();
        // With a target the limit may be too low, which is no fault.
        let is_quick =
            |work| match colouring::Search::new(part, &matrix, stop).finishes_within(work, limit) {
                Err(Error::SolverFault) => Ok(false),
                outcome => outcome,
            };
        if is_quick(LEAST_WORK)? {
            return Ok(());
        }
        let generators = hints::automorphisms(&matrix);
        let Some((vertex, orbit, images)) = best_vertex(part, &generators) else { return Ok(()) };
        let of_model: usize =
            part.variables.iter().map(|&vertex| self.model.later_conflicts.row(vertex).len()).sum();
        let work = WORK_PER_CONFLICT * (images.len() * of_model) as u64;
        if work > MAX_WORK || is_quick(work)? {
            return Ok(());
        }
        for image in images {
            let (mut map, mut reached): (Vec<Vertex>, _) = (part.vertices().collect(), image);
            while reached != vertex
                && let Some((generator, from)) = orbit[reached as usize]
            {
                map = generators[generator].iter().map(|&next| map[next as usize]).collect();
                reached = from;
            }
            self.drop_image(part, part.variable(image), &map, proof)?;
        }
        Ok(())
    }

    /// In the witness, each vertex takes the value of the one that `map` gives for it.
    fn drop_image(
        &mut self,
        part: &Part,
        image: Vertex,
        map: &[Vertex],
        proof: &mut Derivation<'_>,
    ) -> Result<(), Error> {
        let moves = part
            .variables
            .iter()
            .zip(map)
            .map(|(&vertex, &source)| (vertex, part.variable(source)));
        let text = proof.start_clause("red", &[(image, false)]).put(" :");
        for (vertex, source) in moves.clone().filter(|(vertex, source)| vertex != source) {
            text.literal(vertex, true).literal(source, true);
        }
        text.put(";\n");
        if self.solution[image as usize] {
            let values: Vec<_> =
                moves.map(|(vertex, source)| (vertex, self.solution[source as usize])).collect();
            values.into_iter().for_each(|(vertex, is_in)| self.solution[vertex as usize] = is_in);
        }
        let id = proof.next_id();
        self.drop_vertex(image, id);
        proof.out.poll()
    }
}

/// The vertex with the most neighbours in its own orbit, that orbit, and those neighbours.
fn best_vertex(part: &Part, generators: &[Vec<Vertex>]) -> Option<(Vertex, Orbit, Vec<Vertex>)> {
    let (mut orbits, mut first_of): (Orbit, _) = (vec![None; part.len()], vec![None; part.len()]);
    let mut best: Option<(Vertex, Vec<Vertex>)> = None;
    for first in part.vertices() {
        if *first_of[first as usize].get_or_insert(first) != first {
            continue;
        }
        let (mut reached, mut next) = (vec![first], 0);
        while let Some(&from) = reached.get(next) {
            next += 1;
            for (generator, images) in generators.iter().enumerate() {
                let image = images[from as usize];
                if first_of[image as usize].is_none() {
                    (first_of[image as usize], orbits[image as usize]) =
                        (Some(first), Some((generator, from)));
                    reached.push(image);
                }
            }
        }
        let mut images = part.conflicts.row(first).to_vec();
        images.retain(|&other| first_of[other as usize] == Some(first));
        if images.len() > best.as_ref().map_or(0, |(_, most)| most.len()) {
            best = Some((first, images));
        }
    }
    best.map(|(vertex, images)| (vertex, orbits, images))
}
