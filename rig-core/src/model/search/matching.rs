//! Giving each row a column of its own that it fits in: the first way there is, in the order of the
//! rows. Equal rows and equal columns are looked at once, so a thousand unit variants cost one.

use super::{Form, Found, Leeway, Search};
use crate::model::light::Map;
use crate::model::prelude::*;

/// A further condition on a row and a column.
pub(super) type Allowed<'a> = &'a dyn Fn(&Form, &Form) -> bool;

/// Rows or columns, in classes of equal ones.
struct Classes<'a> {
    /// One form of each class.
    forms: Vec<&'a Form>,
    /// The class of each row or column.
    of: Vec<usize>,
}

impl<'a> Classes<'a> {
    fn new(all: &'a [Form]) -> Self {
        let mut known = Map::new();
        let mut forms = Vec::new();
        let mut of = Vec::new();
        for form in all {
            let class = *known.get_or_insert(form.digest(), forms.len());
            if class == forms.len() {
                forms.push(form);
            }
            of.push(class);
        }
        Self { forms, of }
    }
}

/// A seating of the rows in classes of columns, which it may change to make room.
struct Seating<'a> {
    search: &'a mut Search,
    rows: Classes<'a>,
    columns: Classes<'a>,
    leeway: Leeway,
    allowed: Allowed<'a>,
    /// For each class of rows that was asked about, whether it fits each class of columns.
    fits: Vec<Vec<Option<bool>>>,
    /// For each class of columns, how many are free and which rows sit in the others.
    free: Vec<usize>,
    seated: Vec<Vec<usize>>,
    /// For each row, the class that it sits in.
    seat: Vec<usize>,
}

impl Search {
    /// The column of each row, or else the first row that the rows before it leave no column for.
    pub(super) fn assign(
        &mut self,
        rows: &[Form],
        columns: &[Form],
        leeway: Leeway,
        allowed: Allowed<'_>,
    ) -> Found<Result<Vec<usize>, usize>> {
        self.spend(8 * (rows.len() + columns.len()))?;
        let rows = Classes::new(rows);
        let columns = Classes::new(columns);
        let mut members = vec![Vec::new(); columns.forms.len()];
        for (column, &class) in columns.of.iter().enumerate().rev() {
            members[class].push(column);
        }

        let mut seating = Seating {
            fits: vec![Vec::new(); rows.forms.len()],
            free: members.iter().map_to_vec(Vec::len),
            seated: vec![Vec::new(); members.len()],
            seat: vec![0; rows.of.len()],
            search: self,
            rows,
            columns,
            leeway,
            allowed,
        };
        match seating.seat_all()? {
            Some(row) => Ok(Err(row)),
            None => seating.settle(members),
        }
    }
}

impl Seating<'_> {
    /// Seats every row somehow, or gives the first that has no seat.
    fn seat_all(&mut self) -> Found<Option<usize>> {
        let all: Vec<usize> = (0..self.free.len()).collect_vec();
        let mut open = all.clone();
        for row in 0..self.seat.len() {
            let found = match self.first_with_room(row, &open)? {
                Some(position) => Some(open[position]),
                None => self.first_with_room(row, &all)?,
            };
            let Some(class) = found else { return Ok(Some(row)) };
            self.sit(row, class);
            if self.free[class] > 0 {
                continue;
            }
            if let Ok(position) = open.binary_search(&class) {
                open.remove(position);
            }
        }
        Ok(None)
    }

    /// Gives each row in turn the first column that leaves seats for the later rows. `members` has the
    /// columns of each class, last first.
    fn settle(&mut self, mut members: Vec<Vec<usize>>) -> Found<Result<Vec<usize>, usize>> {
        let mut order: Vec<usize> = (0..members.len()).collect_vec();
        let mut chosen = Vec::new();
        for row in 0..self.seat.len() {
            self.stand(row);
            let Some(position) = self.first_with_room(row, &order)? else { return Ok(Err(row)) };
            let class = order.remove(position);
            self.free[class] -= 1;
            chosen.push_some(members[class].pop());
            if let Some(next) = members[class].last() {
                order.insert(order.partition_point(|&other| members[other].last() < Some(next)), class);
            }
        }
        Ok(Ok(chosen))
    }

    /// The position of the first of `classes` that `row` fits and that has, or is given, room.
    fn first_with_room(&mut self, row: usize, classes: &[usize]) -> Found<Option<usize>> {
        let mut reached = vec![false; self.free.len()];
        let mut moved = vec![false; self.fits.len()];
        for (position, &class) in classes.iter().enumerate() {
            if !reached[class] && self.fits(row, class)? && self.make_room(class, &mut reached, &mut moved)? {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }

    /// Frees a column of `start` by moving rows along a shortest path to a free one. What a failed
    /// try has reached, or tried to move, is no use to a later one.
    fn make_room(&mut self, start: usize, reached: &mut [bool], moved: &mut [bool]) -> Found<bool> {
        // Each class that is reached, with the row that would move there and the entry it is from.
        let mut path: Vec<(usize, Option<(usize, usize)>)> = vec![(start, None)];
        reached[start] = true;
        let mut next = 0;
        while let Some(&(class, _)) = path.get(next) {
            if self.free[class] > 0 {
                while let (class, Some((row, before))) = path[next] {
                    self.stand(row);
                    self.sit(row, class);
                    next = before;
                }
                return Ok(true);
            }

            self.search.spend(self.seated[class].len() / 8)?;
            for row in self.seated[class].clone() {
                if core::mem::replace(&mut moved[self.rows.of[row]], true) {
                    continue;
                }
                for (other, reached) in reached.iter_mut().enumerate() {
                    if !*reached && self.fits(row, other)? {
                        *reached = true;
                        path.push((other, Some((row, next))));
                    }
                }
            }
            next += 1;
        }
        Ok(false)
    }

    fn fits(&mut self, row: usize, class: usize) -> Found<bool> {
        let row_class = self.rows.of[row];
        let source = self.rows.forms[row_class];
        let target = self.columns.forms[class];
        if !source.may_fit(target, self.leeway) {
            return Ok(false);
        }

        self.search.spend(1)?;
        let known = &mut self.fits[row_class];
        if known.len() <= class {
            known.resize(class + 1, None);
        }
        if let Some(fits) = known[class] {
            return Ok(fits);
        }
        let fits = (self.allowed)(source, target) && self.search.fits(source, target, self.leeway)?;
        known[class] = Some(fits);
        Ok(fits)
    }

    fn sit(&mut self, row: usize, class: usize) {
        self.seat[row] = class;
        self.free[class] -= 1;
        self.seated[class].push(row);
    }

    fn stand(&mut self, row: usize) {
        let class = self.seat[row];
        self.free[class] += 1;
        if let Some(position) = self.seated[class].iter().position(|&other| other == row) {
            self.seated[class].remove(position);
        }
    }
}
