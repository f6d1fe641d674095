//! A git repository, whose objects borrow from it.
//! structs = ["git2::Repository", "git2::Index"]

#[cfg(test)]
use crate::fakes::doubles::git2;
use git2::{Error, Oid, Repository};

pub fn commit_all(path: &str, message: &str) -> Result<Oid, Error> {
    let repository = Repository::open(path)?;
    let mut index = repository.index()?;
    index.add_all(["*"], git2::IndexAddOption::DEFAULT, None)?;
    let tree = repository.find_tree(index.write_tree()?)?;
    let (author, parent) = (repository.signature()?, repository.head()?.peel_to_commit()?);
    repository.commit(Some("HEAD"), &author, &author, message, &tree, &[&parent])
}
