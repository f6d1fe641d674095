//! Refuses a feature that the package does not have.

use super::Settings;
use crate::Error;
use crate::extract::Package;
use crate::model::nearest;

pub(crate) fn require_features(package: &Package, settings: &Settings) -> Result<(), Error> {
    let mut features = settings.features.iter().chain(settings.feature_sets.iter().flatten());
    match features.find(|feature| !package.has_feature(feature)) {
        Some(unknown) => Err(unknown_feature(unknown, &[package])),
        None => Ok(()),
    }
}

pub(crate) fn unknown_feature(feature: &str, packages: &[&Package]) -> Error {
    let names: Vec<_> = packages.iter().map(|package| format!("`{}`", package.name)).collect();
    let known = packages.iter().flat_map(|package| package.features.keys().map(String::as_str));
    Error::new(format!("`{feature}` is not a feature of {}", names.join(" or "))).help(
        nearest(feature, known)
            .map_or("declare it under `[features]`".into(), |it| format!("did you mean `{it}`?")),
    )
}
