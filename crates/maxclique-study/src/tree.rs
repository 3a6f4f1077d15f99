//! The shape of the sequential search tree.

use maxclique::internals::Incumbent;

use crate::{BranchSize, Error, Study, Tree};

struct Census {
    best: u64,
    nodes: u64,
    location: Vec<u32>,
    branch_nodes: Vec<u64>,
}

impl Study<'_> {
    /// Searches the graph twice: once as usual, and once with the answer's size known.
    ///
    /// # Errors
    ///
    /// Fails if the study is stopped.
    pub fn tree(&self) -> Result<Tree, Error> {
        let search = self.census(0)?;
        let proof = self.census(search.best)?;
        let branches = search.branch_nodes.iter().enumerate().map(|(index, &nodes)| {
            let unavoidable = proof.branch_nodes.get(index).map_or(0, |&proof| proof.min(nodes));
            BranchSize { avoidable: nodes - unavoidable, unavoidable }
        });
        Ok(Tree {
            omega: search.best,
            total_nodes: search.nodes,
            prove_nodes: proof.nodes,
            branches: branches.collect(),
            location: search.location,
        })
    }

    /// Takes the root's branches one at a time, to count each apart.
    fn census(&self, floor: u64) -> Result<Census, Error> {
        let incumbent = Incumbent::with_floor(floor);
        let (mut location, mut branch_nodes) = (Vec::new(), Vec::new());
        let mut searcher = self.engine.searcher();
        searcher.start(&self.engine.root());
        let mut root = None;
        while root.is_none() && self.advance(searcher.as_mut(), &incumbent, &mut location, 1)? {
            root = searcher.split();
        }
        if let Some(root) = root {
            for index in (0..root.bounds.len()).take_while(|&i| root.bounds[i] > incumbent.floor())
            {
                searcher.start(&self.engine.child(&root, index));
                branch_nodes.push(self.exhaust(searcher.as_mut(), &incumbent, &mut location)?);
            }
        }
        Ok(Census { best: incumbent.floor(), nodes: searcher.nodes(), location, branch_nodes })
    }
}
