//! A result whose `new` takes any implementor of a trait, and one that no literal fits every build.

pub trait Clock {
    fn hour(&self) -> u8;
}

pub struct Alarm(Box<dyn Clock>, fn(u8) -> u8);

impl Alarm {
    pub fn new(clock: impl Clock + 'static, on_ring: impl Fn(u8)) -> Self {
        on_ring(clock.hour());
        Self(Box::new(clock), |hour| hour + 1)
    }

    pub fn next_hour(&self) -> u8 {
        self.1(self.0.hour())
    }
}

pub struct Traced {
    #[cfg(test)]
    pub trace: String,
}

pub trait Subject {
    fn alarm(&self) -> Alarm;
    fn traced(&self) -> Traced;
}
