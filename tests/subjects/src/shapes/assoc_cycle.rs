//! Associated types that lead back to their trait are fakes of each other.

pub trait Forest {
    type Node: Subject;
    fn root(&self) -> Self::Node;
}
pub trait Subject {
    type Child: Subject;
    type Home: Forest<Node = Self>;
    fn child(&self) -> Self::Child;
    fn home(&self) -> Self::Home;
}
