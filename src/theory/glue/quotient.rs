//! What the parts of a step have in common, and whether they agree on it.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::sum::{Image, Sum};
use crate::graph::{Graph, Item, Label, Symbol};
use crate::rule::Polarity;
use crate::theory::error::StepError;
use crate::theory::item::values;

/// The items of a [`Sum`] in classes.
pub(super) struct Quotient {
    /// The items of L over each matched host item.
    pub(super) uses: IndexMap<Item, Vec<usize>>,
    /// For each item of K, the first that is one with it.
    pub(super) first_copy: Vec<usize>,
    /// For each item of K, whether another part deletes it or an end of it.
    pub(super) is_gone: Vec<bool>,
    /// For each item of R, the first that is one with it.
    pub(super) first_image: Vec<usize>,
    /// The items of R that are not gone, under the first of their class.
    pub(super) images: IndexMap<usize, Vec<usize>>,
}

fn demand(agreement: bool) -> Result<(), StepError> {
    if agreement { Ok(()) } else { Err(StepError::Conflict) }
}

impl Quotient {
    pub(super) fn of(sum: &Sum, host: &Graph) -> Result<Quotient, StepError> {
        let mut quotient = Quotient {
            uses: IndexMap::new(),
            first_copy: (0..sum.copies.len()).collect(),
            is_gone: vec![false; sum.copies.len()],
            first_image: (0..sum.images.len()).collect(),
            images: IndexMap::new(),
        };
        for (index, used) in sum.uses.iter().enumerate() {
            quotient.uses.entry(used.item).or_default().push(index);
        }
        quotient.identify(sum)?;
        let is_gone = quotient.delete(sum)?;
        for image in (0..sum.images.len()).filter(|&image| !is_gone[image]) {
            quotient.images.entry(quotient.first_image[image]).or_default().push(image);
        }
        for class in quotient.images.values() {
            agree(class.iter().map(|&image| &sum.images[image]), host)?;
        }
        Ok(quotient)
    }

    /// An item that several parts match is kept whole or deleted by each, and its copies are one.
    fn identify(&mut self, sum: &Sum) -> Result<(), StepError> {
        for uses in self.uses.values().filter(|uses| uses.len() > 1) {
            let (mut first, mut is_deleted) = (None, false);
            for &used in uses {
                match sum.uses[used].copies[..] {
                    [] => is_deleted = true,
                    [copy] => {
                        demand(sum.copies[copy].polarity == Polarity::BOTH)?;
                        let first = *first.get_or_insert(copy);
                        self.first_copy[copy] = first;
                        let images = [first, copy].map(|x| sum.copies[x].image);
                        let [a, b] = images.map(|image| root(&mut self.first_image, image));
                        self.first_image[a.max(b)] = a.min(b);
                    }
                    _ => return Err(StepError::Conflict),
                }
            }
            let copies = uses.iter().flat_map(|&used| &sum.uses[used].copies);
            copies.for_each(|&copy| self.is_gone[copy] = is_deleted);
        }
        for image in 0..sum.images.len() {
            self.first_image[image] = root(&mut self.first_image, image);
        }
        let ends = |x: usize| sum.copies[x].ends.map(|ends| ends.map(|end| self.first_copy[end]));
        demand((0..sum.copies.len()).all(|copy| ends(copy) == ends(self.first_copy[copy])))
    }

    /// What is deleted takes along what others leave unchanged. Returns which items of R go.
    fn delete(&mut self, sum: &Sum) -> Result<Vec<bool>, StepError> {
        let mut is_gone = vec![false; sum.images.len()];
        for (index, copy) in sum.copies.iter().enumerate() {
            if self.is_gone[index] || copy.ends.iter().flatten().any(|&end| self.is_gone[end]) {
                let is_clone = sum.uses[copy.original].copies.len() > 1;
                demand(!is_clone && !sum.images[copy.image].is_change())?;
                self.is_gone[index] = true;
                is_gone[copy.image] = true;
            }
        }
        let mut new_ends = sum.images.iter().filter(|it| it.is_new).flat_map(|it| it.ends);
        demand(!new_ends.any(|ends| ends.iter().any(|&end| is_gone[end])))?;
        Ok(is_gone)
    }
}

/// Union-find, in which the least of a class stands for it.
fn root(parents: &mut [usize], mut item: usize) -> usize {
    while parents[item] != item {
        parents[item] = parents[parents[item]];
        item = parents[item];
    }
    item
}

/// Items of R that are one set the same label, and the same value for each key.
fn agree<'a>(
    class: impl Iterator<Item = &'a Image<'a>> + Clone,
    host: &Graph,
) -> Result<(), StepError> {
    let labels = || class.clone().filter(|it| it.claims_label()).map(|it| &it.label);
    demand(labels().zip(labels().skip(1)).all(|(a, b)| a == b))?;
    let mut all: HashMap<Symbol, Label> = HashMap::new();
    for image in class.clone() {
        let copied = image.spreads.iter().flat_map(|source| values(host, *source));
        let written = image.written.iter().cloned();
        for (key, value) in copied.chain(written).collect::<HashMap<_, _>>() {
            demand(*all.entry(key).or_insert_with(|| value.clone()) == value)?;
        }
    }
    Ok(())
}
