//! Numbers and labels as bytes.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::graph::{Label, Symbol};
use crate::limits::deeper;

const NONE: u64 = 0;
const INT: u64 = 1;
const DECIMAL: u64 = 2;
const SYMBOL: u64 = 3;
const TERM: u64 = 4;
const FIRST_WORD: u64 = 5;

/// The most words. Each takes one or two bytes.
const MAX_WORDS: usize = 16_000;

/// Labels that are expected to be common, and are written as numbers. Any other is spelled out.
#[derive(Debug, Default)]
pub(super) struct Vocabulary(IndexSet<Label, FxBuildHasher>);

impl FromIterator<Label> for Vocabulary {
    fn from_iter<I: IntoIterator<Item = Label>>(labels: I) -> Self {
        let mut words = IndexSet::default();
        for label in labels {
            if matches!(label, Label::Symbol(_) | Label::Term(_)) && words.len() < MAX_WORDS {
                words.insert(label);
            }
        }
        Vocabulary(words)
    }
}

impl Vocabulary {
    pub(super) fn write(&self, label: &Label, out: &mut Vec<u8>) {
        let word = || self.0.get_index_of(label).map(|index| FIRST_WORD + index as u64);
        match label {
            Label::None => write_number(NONE, out),
            Label::Int(number) => {
                write_number(INT, out);
                write_number((number << 1 ^ number >> 63) as u64, out);
            }
            Label::Decimal(number) => {
                write_number(DECIMAL, out);
                write_number(number.value().to_bits().swap_bytes(), out);
            }
            Label::Symbol(_) | Label::Term(_) if let Some(word) = word() => write_number(word, out),
            Label::Symbol(symbol) => {
                write_number(SYMBOL, out);
                write_symbol(symbol, out);
            }
            Label::Term(term) => {
                write_number(TERM, out);
                write_symbol(term.head(), out);
                write_number(term.args().len() as u64, out);
                deeper(|| term.args().iter().for_each(|arg| self.write(arg, out)));
            }
        }
    }

    #[inline]
    pub(super) fn read(&self, code: &mut &[u8]) -> Label {
        match read_number(code) {
            word @ FIRST_WORD.. => self.0[(word - FIRST_WORD) as usize].clone(),
            kind => self.read_spelled(kind, code),
        }
    }

    fn read_spelled(&self, kind: u64, code: &mut &[u8]) -> Label {
        match kind {
            NONE => Label::None,
            INT => {
                let folded = read_number(code);
                Label::Int((folded >> 1) as i64 ^ -((folded & 1) as i64))
            }
            DECIMAL => Label::decimal(f64::from_bits(read_number(code).swap_bytes()))
                .expect("written from a finite decimal"),
            SYMBOL => Label::Symbol(read_symbol(code)),
            TERM => {
                let head = read_symbol(code);
                let arity = read_number(code);
                Label::term(head, deeper(|| (0..arity).map(|_| self.read(code)).collect()))
            }
            _ => unreachable!("any other number is a word"),
        }
    }
}

/// Copying all eight bytes and cutting back is faster than a copy of unknown length.
#[inline]
pub(super) fn append(bytes: [u8; 8], length: usize, out: &mut Vec<u8>) {
    let end = out.len() + length;
    out.extend_from_slice(&bytes);
    out.truncate(end);
}

/// The numbers below this take one byte or two.
pub(super) const SHORT_NUMBERS: u64 = 1 << 14;

/// Its bytes as a word, and their count, which no processor could foresee.
#[inline(always)]
pub(super) fn short_number(number: u64) -> (u64, usize) {
    let is_long = u64::from(number >= 0x80);
    (number & 0x7f | is_long << 7 | number >> 7 << 8, 1 + is_long as usize)
}

#[inline]
pub(super) fn write_number(mut number: u64, out: &mut Vec<u8>) {
    if number < SHORT_NUMBERS {
        let (bytes, length) = short_number(number);
        return append(bytes.to_le_bytes(), length, out);
    }
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

#[inline]
pub(super) fn read_number(code: &mut &[u8]) -> u64 {
    let (mut number, mut shift) = (0, 0);
    while let Some(&byte) = code.split_off_first() {
        number |= u64::from(byte & 0x7f) << shift;
        shift += 7;
        if byte < 0x80 {
            break;
        }
    }
    number
}

fn write_symbol(symbol: &Symbol, out: &mut Vec<u8>) {
    write_number(symbol.as_bytes().len() as u64, out);
    out.extend_from_slice(symbol.as_bytes());
}

fn read_symbol(code: &mut &[u8]) -> Symbol {
    let length = read_number(code) as usize;
    let text = code.split_off(..length).and_then(|bytes| str::from_utf8(bytes).ok());
    Symbol::new(text.expect("written from a symbol"))
}
