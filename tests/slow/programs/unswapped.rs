// A program with no seams, for `cargo fakegen add` to edit.

pub mod shop {
    mod bank {
        pub struct Account(u32);
        pub struct Coin(pub u32);

        impl Account {
            pub fn open() -> Self {
                Self(3)
            }

            pub fn balance(&self) -> Coin {
                Coin(self.0)
            }
        }

        pub(super) fn fee() -> u32 {
            1
        }
    }

    pub mod till {
        use super::bank::{
            Account,
            // Plain data stays real.
            Coin,
        };

        pub fn funds() -> u32 {
            let Coin(pence) = Account::open().balance();
            pence + super::bank::fee()
        }
    }
}

pub mod notes {
    use std::fs;

    pub trait Audit {
        fn passed(&self) -> bool;
    }

    pub fn read() -> String {
        fs::read_to_string("notes").unwrap_or_default()
    }

    #[cfg(test)]
    mod tests {
        use super::*;
        use std::collections::BTreeSet;

        #[test]
        fn there_are_none() {
            assert!(BTreeSet::from([read()]).contains(""));
        }
    }
}

pub mod prices {
    pub async fn fetch(client: &web::Client) -> Result<String, web::Error> {
        client.get(String::from("tea")).send().await?.text().await
    }
}

/// Hands its own struct to another module, so that the double cannot be swapped in there.
pub mod seal {
    pub struct Seal;

    pub fn stamp() {
        crate::letter::close(Seal);
    }
}

pub mod letter {
    use crate::seal::Seal;

    pub fn close(_: Seal) {}
}
