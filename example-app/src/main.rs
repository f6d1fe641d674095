//! Serves the desk from standard input, one command a line.

use std::error::Error;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use example_app::{Book, Console, Desk, Isbn, Ledger, Member, Shelves, SystemClock};
use tokio_util::sync::CancellationToken;

const BOOKS: [(u64, &str); 3] = [(101, "Moby-Dick"), (102, "Emma"), (103, "Middlemarch")];

#[tokio::main(flavor = "current_thread")]
async fn main() -> io::Result<()> {
    let books = BOOKS.map(|(isbn, title)| Book { isbn: Isbn(isbn), title: title.into() });
    let desk = Desk {
        catalogue: Arc::new(Shelves::new("the main branch", books.into())),
        loans: Arc::new(Ledger::default()),
        clock: Arc::new(SystemClock),
        notifier: Arc::new(Console),
    };
    eprintln!("The books are {BOOKS:?}. Write {COMMANDS}.");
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
