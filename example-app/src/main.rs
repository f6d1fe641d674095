//! Serves the desk from standard input, one command a line. An argument names a stock file.

use std::error::Error;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use example_app::{Book, Console, Desk, Isbn, Ledger, Member, Shelves, SystemClock, read_stock};
use tokio_util::sync::CancellationToken;

const BOOKS: [(u64, &str); 3] = [(101, "Moby-Dick"), (102, "Emma"), (103, "Middlemarch")];

#[tokio::main(flavor = "current_thread")]
async fn main() -> io::Result<()> {
    let books = match std::env::args().nth(1) {
        Some(path) => read_stock(&path)?,
        None => BOOKS.map(|(isbn, title)| Book { isbn: Isbn(isbn), title: title.into() }).into(),
    };
    let listed: Vec<_> = books.iter().map(|book| (book.isbn.0, &book.title)).collect();
    eprintln!("The books are {listed:?}. Write {COMMANDS}.");
    let desk = Desk {
        catalogue: Arc::new(Shelves::new("the main branch", books)),
        loans: Arc::new(Ledger::default()),
        clock: Arc::new(SystemClock),
        notifier: Arc::new(Console),
    };
    for line in io::stdin().lines() {
        match serve(&desk, &line?).await {
            Ok(answer) => println!("{answer}"),
            Err(error) => println!("Refused: {error}."),
        }
    }
    Ok(())
}

const COMMANDS: &str = "`lend NUMBER NAME`, `return NUMBER NAME` or `remind`";

async fn serve(desk: &Desk, line: &str) -> Result<String, Box<dyn Error>> {
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["lend", isbn, name] => {
            let loan = desk.lend(Isbn(isbn.parse()?), &Member { name: name.into() })?;
            Ok(format!("Lent {} to {name}.", loan.book.title))
        }
        ["return", isbn, name] => {
            desk.take_back(Isbn(isbn.parse()?), &Member { name: name.into() })?;
            Ok("Returned.".into())
        }
        ["remind"] => {
            let sent = desk.remind(Duration::from_secs(5), &CancellationToken::new()).await?;
            Ok(format!("Sent {sent} reminders."))
        }
        _ => Err(format!("write {COMMANDS}").into()),
    }
}
