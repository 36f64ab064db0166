//! Counts, texts and lists, to and from bytes.

pub(super) const CHECKSUM: usize = 4;

#[derive(Default)]
pub(super) struct Encoder(pub Vec<u8>);

impl Encoder {
    pub fn counts(&mut self, counts: &[usize]) {
        self.0.extend(counts.iter().flat_map(|&count| (count as u64).to_le_bytes()));
    }

    pub fn indices(&mut self, indices: &[u32]) {
        self.0.extend(indices.iter().flat_map(|index| index.to_le_bytes()));
    }

    pub fn text(&mut self, text: &str) {
        self.counts(&[text.len()]);
        self.0.extend(text.as_bytes());
    }

    pub fn list<T>(&mut self, items: &[T], item: impl Fn(&mut Self, &T)) {
        self.counts(&[items.len()]);
        items.iter().for_each(|each| item(self, each));
    }

    /// The bytes, and then their checksum.
    pub fn sealed(mut self) -> Vec<u8> {
        self.0.extend(crc32fast::hash(&self.0).to_le_bytes());
        self.0
    }
}

/// The bytes that are yet to be read. Each method gives `None` if they do not hold its value.
pub(super) struct Decoder<'a>(&'a [u8]);

impl<'a> Decoder<'a> {
    /// The bytes before a final checksum, if that is right.
    pub fn unseal(bytes: &'a [u8]) -> Option<Self> {
        let (bytes, &checksum) = bytes.split_last_chunk::<CHECKSUM>()?;
        (crc32fast::hash(bytes).to_le_bytes() == checksum).then_some(Self(bytes))
    }

    pub fn is_at_end(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    pub fn count(&mut self) -> Option<usize> {
        u64::from_le_bytes(self.bytes()?).try_into().ok()
    }

    pub fn triple(&mut self) -> Option<[usize; 3]> {
        Some([self.count()?, self.count()?, self.count()?])
    }

    pub fn indices<const N: usize>(&mut self) -> Option<[u32; N]> {
        let mut indices = [0; N];
        for index in &mut indices {
            *index = u32::from_le_bytes(self.bytes()?);
        }
        Some(indices)
    }

    pub fn text(&mut self) -> Option<String> {
        let length = self.count()?;
        str::from_utf8(self.0.split_off(..length)?).ok().map(String::from)
    }

    /// Grows with the items that are there, whatever the count claims.
    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        for _ in 0..self.count()? {
            items.push(item(self)?);
        }
        Some(items)
    }
}
