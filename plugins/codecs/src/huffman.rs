//! The Huffman code of early SCI pictures.
//!
//! A stream is a node count, an end byte, the nodes, and bits, high first. The tree holds only the
//! commonest bytes. The others follow an escape, and the end byte after an escape ends the stream.

use retroplay_engine::{Error, Reader, Result};

use crate::{
    bits::{HighFirst, REFILL_BITS},
    history::early_end,
};

const HEADER_SIZE: usize = 2;
/// Codes up to this long are looked up. Longer ones are followed through the tree.
const TABLE_BITS: u32 = 10;
const ITEMS_PER_REFILL: usize = (REFILL_BITS / (TABLE_BITS + 8)) as usize;
/// Set in an item, above its byte, if that followed an escape.
const ESCAPED: u16 = 0x100;

/// Fills `out` from `packed`. The end mark is not needed once `out` is full.
pub fn unpack(packed: &[u8], out: &mut [u8]) -> Result<()> {
    let mut reader = Reader::le(packed);
    let [count, end_byte] = reader.array()?;
    if count == 0 {
        return Err(Error::damaged("the Huffman tree has no nodes").at(0));
    }
    let tree = Tree(reader.bytes(usize::from(count) * 2)?.as_chunks().0);
    let mut table = [Code::UNLISTED; 1 << TABLE_BITS];
    tree.list(tree.enter(0), 0, &mut table);

    let end_mark = ESCAPED | u16::from(end_byte);
    let mut bits = HighFirst::after(packed, reader.position());
    let mut at = 0;
    while at < out.len() {
        bits.refill()?;
        for _ in 0..ITEMS_PER_REFILL {
            let code = table[bits.peek(TABLE_BITS) as usize];
            let item;
            if code.width == Code::UNLISTED.width {
                (item, bits) = tree.follow(bits)?;
            } else {
                item = code.item | bits.take(code.width.into()) as u16 & u16::from(code.raw_mask);
            }
            if item == end_mark {
                return Err(bits.blame(early_end(at, out.len())));
            }
            out[at] = item as u8;
            at += 1;
            if at == out.len() {
                break;
            }
        }
    }
    bits.check()
}

/// What the next bits stand for. Leaves and escapes have one form, so that neither needs a branch.
#[derive(Clone, Copy)]
struct Code {
    item: u16,
    /// The bits that it takes, an escaped byte included.
    width: u8,
    /// Which of the last eight of them belong in the item.
    raw_mask: u8,
}

impl Code {
    const UNLISTED: Self = Self { item: 0, width: u8::MAX, raw_mask: 0 };
}

/// Where a path through the tree has led.
#[derive(Clone, Copy)]
enum Place {
    Fork {
        node: usize,
        links: u8,
    },
    Leaf(u8),
    Escape,
    /// A link of this node leads to itself or out of the tree.
    Astray(usize),
}

/// Each node is a value and two links of four bits, which count nodes forward.
#[derive(Clone, Copy)]
struct Tree<'a>(&'a [[u8; 2]]);

impl Tree<'_> {
    fn enter(self, node: usize) -> Place {
        match self.0[node] {
            [value, 0] => Place::Leaf(value),
            [_, links] => Place::Fork { node, links },
        }
    }

    fn branch(self, node: usize, links: u8, bit: u32) -> Place {
        match usize::from(if bit == 0 { links >> 4 } else { links & 15 }) {
            0 if bit == 1 => Place::Escape,
            step if step == 0 || node + step >= self.0.len() => Place::Astray(node),
            step => self.enter(node + step),
        }
    }

    /// Fills in `codes`, which are all those that pass through `place` after `width` bits.
    fn list(self, place: Place, width: u8, codes: &mut [Code]) {
        match place {
            Place::Leaf(value) => codes.fill(Code { item: value.into(), width, raw_mask: 0 }),
            Place::Escape => codes.fill(Code { item: ESCAPED, width: width + 8, raw_mask: 0xff }),
            Place::Fork { node, links } if codes.len() > 1 => {
                let (zero, one) = codes.split_at_mut(codes.len() / 2);
                self.list(self.branch(node, links, 0), width + 1, zero);
                self.list(self.branch(node, links, 1), width + 1, one);
            }
            Place::Fork { .. } | Place::Astray(_) => {}
        }
    }

    /// Reads one item bit by bit, and gives the reader back refilled.
    #[cold]
    fn follow(self, mut bits: HighFirst) -> Result<(u16, HighFirst)> {
        let mut place = self.enter(0);
        let item = loop {
            match place {
                Place::Fork { node, links } => place = self.branch(node, links, bits.read(1)?),
                Place::Leaf(value) => break value.into(),
                Place::Escape => break ESCAPED | bits.read(8)? as u16,
                Place::Astray(node) => {
                    let (count, links) = (self.0.len(), self.0[node][1]);
                    let cause = format!(
                        "Huffman node {node} of {count} has links {links:#04x}, which lead nowhere"
                    );
                    return Err(Error::damaged(cause).at((HEADER_SIZE + node * 2 + 1) as u64));
                }
            }
        };
        bits.refill().map(|()| (item, bits))
    }
}
