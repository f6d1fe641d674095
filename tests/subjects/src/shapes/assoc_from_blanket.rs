//! A blanket impl whose associated type exists only for the types that it covers.

pub trait Source {
    type Unit;
}

pub trait Measured {
    type Unit;
    fn amount(&self) -> u8;
}

impl<T: Source> Measured for T {
    type Unit = T::Unit;
    fn amount(&self) -> u8 {
        1
    }
}

pub trait Scale {
    type Load: Measured;
    fn weigh(&self, load: &Self::Load) -> u8;
}

pub trait Subject {
    fn scale(&self) -> impl Scale;
}
