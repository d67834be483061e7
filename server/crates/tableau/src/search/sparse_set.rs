/// A set of small numbers that is listed and cut back at the cost of its members alone.
pub(crate) struct SparseSet {
    is_member: Vec<bool>,
    members: Vec<usize>,
}

impl SparseSet {
    /// A number from `limit` on is never a member.
    pub fn below(limit: usize) -> Self {
        Self {
            is_member: vec![false; limit],
            members: Vec::new(),
        }
    }

    pub fn insert(&mut self, index: usize) {
        if let Some(is_member @ false) = self.is_member.get_mut(index) {
            *is_member = true;
            self.members.push(index);
        }
    }

    pub fn contains(&self, index: usize) -> bool {
        self.is_member.get(index) == Some(&true)
    }

    /// In the order in which they were inserted.
    pub fn members(&self) -> &[usize] {
        &self.members
    }

    pub fn truncate(&mut self, len: usize) {
        for index in self.members.drain(len..) {
            self.is_member[index] = false;
        }
    }
}
