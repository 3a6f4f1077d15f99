//! The auctions of the Combinatorial Auction Test Suite: counts of `goods`, `bids` and `dummy` goods,
//! and then a line for each bid with its number, its price, its goods and `#`.

use crate::error::quoted;
use crate::head::lines_of;
use crate::labels::Names;
use crate::lines::Lines;
use crate::reader::users::Users;
use crate::weights::{self, Given};
use crate::{Format, GraphFile, ReadError, Reader, fields};

const KEYWORDS: [&str; 3] = ["goods", "bids", "dummy"];

/// Whether it starts with two of the counts.
pub fn is_plausible(text: &[u8]) -> bool {
    let lines = lines_of(text).map(<[u8]>::trim_ascii);
    let content = lines.filter(|line| !line.is_empty() && !line.starts_with(b"%"));
    let is_count = |line: &&[u8]| match fields::split(line).collect::<Vec<_>>()[..] {
        [word, count] => keyword(word).is_some() && fields::whole_number(count).is_some(),
        _ => false,
    };
    content.take(2).filter(is_count).count() == 2
}

fn keyword(word: &[u8]) -> Option<usize> {
    KEYWORDS.iter().position(|keyword| keyword.as_bytes().eq_ignore_ascii_case(word))
}

#[derive(Default)]
struct Auction {
    /// One for each keyword.
    counts: [Option<u64>; 3],
    bids: Names,
    prices: Given,
    goods: Users,
}

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let mut auction = Auction::default();
    while let Some((line, number)) = lines.next_content(b'%')? {
        auction.add_line(line).map_err(|error| error.on_line(number))?;
    }
    let Auction { counts: [_, declared, _], bids, prices, goods } = auction;
    let declared = declared.ok_or_else(|| ReadError::new("it has no line `bids N`"))?;
    let found = bids.len();
    let file = GraphFile::of_groups(goods.into_graph(found)?, bids.into_labels(), Format::Cats);
    let warning = format!("it declares {declared} bids but has {found}; it may be cut short");
    reader.weigh(file.warn_if(declared > found as u64, warning), prices)
}

impl Auction {
    fn add_line(&mut self, line: &[u8]) -> Result<(), ReadError> {
        match fields::split(line).collect::<Vec<_>>()[..] {
            [word, count] if keyword(word).is_some() => {
                let count = fields::count(count, &String::from_utf8_lossy(word))?;
                keyword(word).into_iter().for_each(|index| self.counts[index] = Some(count));
                Ok(())
            }
            [number, price, ref goods @ .., b"#"] => self.add_bid(number, price, goods),
            _ => Err(ReadError::new("a bid needs its number, its price, its goods and a last `#`")),
        }
    }

    fn add_bid(&mut self, number: &[u8], price: &[u8], goods: &[&[u8]]) -> Result<(), ReadError> {
        let [Some(real), _, dummy] = self.counts else {
            return Err(ReadError::new("a bid comes before the line `goods N`"));
        };
        let number = fields::whole_number(number).ok_or_else(|| {
            ReadError::new(format!("{} is not the number of a bid", quoted(number)))
        })?;
        let (earlier, bid) = (self.bids.len(), self.bids.vertex(&number.to_string())?);
        if (bid as usize) < earlier {
            return Err(ReadError::new(format!("there are two bids with the number {number}")));
        }
        self.prices.set(bid, weights::parse(price)?)?;
        let count = real.saturating_add(dummy.unwrap_or(0));
        goods.iter().try_for_each(|&field| {
            let good =
                fields::whole_number(field).filter(|&good| good < count).ok_or_else(|| {
                    ReadError::new(format!(
                        "{} is not one of the {count} goods, which count from 0",
                        quoted(field)
                    ))
                })?;
            self.goods.add(good, bid)
        })
    }
}
