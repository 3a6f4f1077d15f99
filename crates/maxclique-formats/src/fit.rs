/// How well a reading accounts for the start of a file. A later variant outranks an earlier one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// Some row or column contradicts it.
    No,
    /// Nothing contradicts it, but nothing speaks for it.
    Possible,
    /// The file is meant that way and has a fault, which the reader will name.
    Flawed,
    /// It accounts for everything, though chance could do as much.
    Likely,
    /// A header says so, or a structure that chance does not give.
    Certain,
}

impl Fit {
    /// This fit if `holds`, and otherwise none.
    pub fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::No }
    }
}
