//! Spreads a tree across its levels, after Reingold and Tilford: subtrees are pushed together until their
//! outlines touch, and a parent is centred over its children.

/// The offsets of something's two edges from a middle. The first is negative.
pub(super) type Reach = (f32, f32);

/// A subtree's reach at each level, from its root's middle.
type Outline = Vec<Reach>;

pub(super) struct Spread {
    pub(super) middles: Vec<f32>,
    pub(super) depths: Vec<usize>,
    pub(super) breadth: f32,
}

/// The root is the first node, and children come after their parent.
pub(super) fn spread(reaches: &[Reach], children: &[Vec<usize>], gap: f32) -> Spread {
    let (mut middles, mut outlines) = (vec![0.0; reaches.len()], vec![Outline::new(); reaches.len()]);
    for node in (0..reaches.len()).rev() {
        let mut merged = Outline::new();
        for &child in &children[node] {
            middles[child] = append(&mut merged, std::mem::take(&mut outlines[child]), gap);
        }
        let centre = children[node].last().map_or(0.0, |&last| middles[last] / 2.0);
        children[node].iter().for_each(|&child| middles[child] -= centre);
        let below = merged.into_iter().map(|(before, after)| (before - centre, after - centre));
        outlines[node] = [reaches[node]].into_iter().chain(below).collect();
    }
    let (before, after) =
        outlines[0].iter().fold((0.0f32, 0.0f32), |all, level| (all.0.min(level.0), all.1.max(level.1)));
    let mut depths = vec![0; reaches.len()];
    middles[0] = -before;
    for (node, children) in children.iter().enumerate() {
        for &child in children {
            (middles[child], depths[child]) = (middles[child] + middles[node], depths[node] + 1);
        }
    }
    Spread { middles, depths, breadth: after - before }
}

impl Spread {
    /// For each level, the greatest that `size` gives for a node of it.
    pub(super) fn greatest(&self, size: impl Fn(usize) -> f32) -> Vec<f32> {
        let mut sizes = vec![0.0f32; self.depths.iter().max().map_or(0, |deepest| deepest + 1)];
        self.depths.iter().enumerate().for_each(|(node, &depth)| sizes[depth] = sizes[depth].max(size(node)));
        sizes
    }
}

/// Where each of `sizes` starts, if they are laid end to end with a gap after each.
pub(super) fn starts(sizes: impl IntoIterator<Item = f32>, gap: f32) -> Vec<f32> {
    sizes.into_iter().scan(0.0, |start, size| Some(std::mem::replace(start, *start + size + gap))).collect()
}

/// Puts `next` as close as it fits after `merged`, and returns how far it moved.
fn append(merged: &mut Outline, next: Outline, gap: f32) -> f32 {
    let shift = merged.iter().zip(&next).map(|(old, new)| old.1 + gap - new.0).fold(0.0, f32::max);
    for (level, (before, after)) in next.into_iter().enumerate() {
        match merged.get_mut(level) {
            Some(old) => old.1 = after + shift,
            None => merged.push((before + shift, after + shift)),
        }
    }
    shift
}
