//! A supertrait and other bounds whose `for<..>` all have one name.

pub trait Decode<'de>: Sized {
    fn decode(text: &'de str) -> Self;
}

pub trait Subject: for<'de> Decode<'de> {
    type Id: for<'de> Decode<'de>;
    fn id(&self) -> Self::Id;
    fn field<T: for<'de> Decode<'de>>(&self, name: &str) -> Option<T>;
}
