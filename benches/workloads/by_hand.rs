//! The jobs of `colour` and `split` as plain loops on a plain graph, for comparison.

use std::collections::VecDeque;
use std::time::Instant;

use crate::hosts::Shape;

/// Adjacency lists that can grow, as a program that changes graphs would have.
#[derive(Default)]
struct Graph {
    labels: Vec<Option<i64>>,
    outgoing: Vec<Vec<u32>>,
    incoming: Vec<Vec<u32>>,
    edges: Vec<(u32, u32, Option<i64>)>,
}

impl Graph {
    fn add_node(&mut self, label: Option<i64>) -> u32 {
        self.labels.push(label);
        self.outgoing.push(Vec::new());
        self.incoming.push(Vec::new());
        self.labels.len() as u32 - 1
    }

    fn add_edge(&mut self, source: u32, target: u32, label: Option<i64>) {
        self.outgoing[source as usize].push(self.edges.len() as u32);
        self.incoming[target as usize].push(self.edges.len() as u32);
        self.edges.push((source, target, label));
    }

    fn colour(&mut self) {
        let mut queue: VecDeque<usize> =
            (0..self.labels.len()).filter(|&node| self.labels[node].is_some()).collect();
        while let Some(node) = queue.pop_front() {
            for &edge in self.outgoing[node].iter().chain(&self.incoming[node]) {
                let (source, target, _) = self.edges[edge as usize];
                let other = if source as usize == node { target } else { source } as usize;
                if self.labels[other].is_none() {
                    self.labels[other] = self.labels[node].map(|colour| 1 - colour);
                    queue.push_back(other);
                }
            }
        }
    }

    fn split(&mut self) {
        for node in 0..self.labels.len() {
            if self.labels[node].is_none() {
                self.labels[node] = Some(0);
                let copy = self.add_node(Some(1));
                self.outgoing.swap(node, copy as usize);
                self.outgoing[copy as usize]
                    .iter()
                    .for_each(|&edge| self.edges[edge as usize].0 = copy);
                self.add_edge(node as u32, copy, Some(2));
            }
        }
    }
}

/// The seconds that the job takes on an n by n grid, once that is built.
pub fn seconds(job: &str, n: u64) -> f64 {
    let mut graph = Graph::default();
    for node in 0..n * n {
        graph.add_node((node == 0 && job == "colour").then_some(0));
    }
    Shape::Grid
        .edges(n)
        .for_each(|(source, _, target)| graph.add_edge(source as u32, target as u32, None));
    let start = Instant::now();
    if job == "colour" {
        graph.colour()
    } else {
        graph.split()
    }
    let seconds = start.elapsed().as_secs_f64();
    assert_eq!(
        graph.labels.iter().filter(|&&label| label == Some(1)).count() * 2,
        graph.labels.len()
    );
    seconds
}
