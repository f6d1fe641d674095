//! A type that holds itself in a box.

pub enum Tree {
    Fork(Box<Tree>, Box<Tree>),
    Leaf(u8),
}
pub trait Subject {
    fn tree(&self) -> Box<Tree>;
}
