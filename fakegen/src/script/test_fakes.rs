//! Has `include_fakes!` in a test also include the fakes of the traits that the test declares.

use std::collections::{BTreeMap, BTreeSet};

use super::generate::Run;
use super::{entry, views};
use crate::extract::{FeatureChoice, Relevance};
use crate::report::Report;
use crate::{Error, disk, test_traits};

/// The stem of the empty file that the other crates include.
const NO_TRAITS: &str = "no-traits";

impl Run<'_> {
    pub(super) fn write_test_fakes(&mut self, features: &FeatureChoice) -> Result<(), Error> {
        let tests = test_traits::declaring(self.package, |source| source.contains("include_fakes"));
        let (mut stems, mut inputs) = (BTreeMap::new(), Vec::new());
        let report = self.with_tests(features, |traits| {
            traits.each(&tests, None, |test, pipeline| {
                let stem = format!("traits-of-{}", test.crate_name());
                let (text, report) = self.verified(pipeline, &stem, true)?;
                disk::write_if_different(&self.site.file(&stem), &text)?;
                let (exports, code) =
                    (format!("exports-of-{}", test.crate_name()), self.exports(&stem, &report));
                disk::write_if_different(&self.site.file(&exports), &code)?;
                stems.insert(test.crate_name(), exports);
                inputs.push(pipeline.inputs()?);
                Ok(report)
            })
        });
        report.notices().iter().for_each(|notice| self.stamp.warn(&notice.to_string()));
        inputs.into_iter().for_each(|inputs| self.stamp.depend_on_inputs(inputs));
        if stems.len() < tests.len() {
            // A test could not be read, and any of its files may be the one that gets fixed.
            let folders = tests.iter().filter_map(|test| test.src_path.parent());
            self.stamp.depend_on(folders.flat_map(disk::sources_under), Relevance::Whole);
        }
        if stems.is_empty() {
            return Ok(());
        }

        disk::write_if_different(&self.site.file(NO_TRAITS), "")?;
        let prefix = format!("FAKEGEN_{}_TRAITS_OF_", self.site.name.replace('-', "_"));
        for name in self.package.targets.iter().map(|target| target.crate_name()) {
            let stem = stems.get(&name).map_or(NO_TRAITS, String::as_str);
            self.stamp.tell(format!("rustc-env={prefix}{name}={stem}"));
        }
        self.stamp.entry += &views::include_by_crate(self.site, &prefix);
        Ok(())
    }

    /// Code that includes a test's own fakes. It exports them by name, since a second glob would
    /// make a fake that both sets have ambiguous.
    fn exports(&self, stem: &str, report: &Report) -> String {
        let fakes =
            Vec::from_iter(report.traits.iter().filter_map(|entry| entry.outcome.as_deref().ok()));
        let modules = fakes.iter().filter_map(|path| Some(path.split_once("::")?.0));
        let mut names = BTreeSet::new();
        let exported = fakes
            .iter()
            .copied()
            .chain(modules)
            .filter(|path| names.insert(path.rsplit("::").next()));
        let exported = Vec::from_iter(exported).join(", ");
        let included = entry::include(self.site, &format!("{stem:?}"));
        format!(
            "mod of_this_crate {{ {included} }}\n#[allow(unused_imports)]\npub(crate) use self::of_this_crate::{{{exported}}};\n"
        )
    }
}
