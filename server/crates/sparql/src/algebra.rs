//! What is asked of a query's algebra (SPARQL 1.1, section 18).

use spargebra::Query;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};

/// Whether the query or one of its subqueries has `ORDER BY`.
pub fn is_ordered(query: &Query) -> bool {
    any_pattern(query, |pattern| {
        matches!(pattern, GraphPattern::OrderBy { .. })
    })
}

pub(crate) fn has_service(query: &Query) -> bool {
    any_pattern(query, |pattern| {
        matches!(pattern, GraphPattern::Service { .. })
    })
}

/// Patterns hold expressions, and through `EXISTS` expressions hold patterns.
fn any_pattern(query: &Query, is_wanted: impl Fn(&GraphPattern) -> bool) -> bool {
    let (Query::Select { pattern, .. }
    | Query::Construct { pattern, .. }
    | Query::Describe { pattern, .. }
    | Query::Ask { pattern, .. }) = query;
    let mut pending = Pending {
        patterns: vec![pattern],
        expressions: Vec::new(),
    };
    while let Some(pattern) = pending.patterns.pop() {
        if is_wanted(pattern) {
            return true;
        }
        pending.add_parts_of_pattern(pattern);
        while let Some(expression) = pending.expressions.pop() {
            pending.add_parts_of_expression(expression);
        }
    }
    false
}

struct Pending<'a> {
    patterns: Vec<&'a GraphPattern>,
    expressions: Vec<&'a Expression>,
}

impl<'a> Pending<'a> {
    fn add_parts_of_pattern(&mut self, pattern: &'a GraphPattern) {
        use GraphPattern::*;
        match pattern {
            Bgp { .. } | Path { .. } | Values { .. } => {}
            Join { left, right } | Union { left, right } | Minus { left, right } => {
                self.patterns.extend([&**left, right]);
            }
            LeftJoin {
                left,
                right,
                expression,
            } => {
                self.patterns.extend([&**left, right]);
                self.expressions.extend(expression);
            }
            Filter {
                inner,
                expr: expression,
            }
            | Extend {
                inner, expression, ..
            } => {
                self.patterns.push(inner);
                self.expressions.push(expression);
            }
            OrderBy {
                inner,
                expression: keys,
            } => {
                self.patterns.push(inner);
                for OrderExpression::Asc(key) | OrderExpression::Desc(key) in keys {
                    self.expressions.push(key);
                }
            }
            Group {
                inner, aggregates, ..
            } => {
                self.patterns.push(inner);
                for (_, aggregate) in aggregates {
                    if let AggregateExpression::FunctionCall { expr, .. } = aggregate {
                        self.expressions.push(expr);
                    }
                }
            }
            Graph { inner, .. }
            | Project { inner, .. }
            | Distinct { inner }
            | Reduced { inner }
            | Slice { inner, .. }
            | Service { inner, .. } => self.patterns.push(inner),
        }
    }

    fn add_parts_of_expression(&mut self, expression: &'a Expression) {
        use Expression::*;
        match expression {
            NamedNode(_) | Literal(_) | Variable(_) | Bound(_) => {}
            Exists(pattern) => self.patterns.push(pattern),
            UnaryPlus(operand) | UnaryMinus(operand) | Not(operand) => {
                self.expressions.push(operand)
            }
            Or(left, right)
            | And(left, right)
            | Equal(left, right)
            | SameTerm(left, right)
            | Greater(left, right)
            | GreaterOrEqual(left, right)
            | Less(left, right)
            | LessOrEqual(left, right)
            | Add(left, right)
            | Subtract(left, right)
            | Multiply(left, right)
            | Divide(left, right) => self.expressions.extend([&**left, right]),
            If(condition, then, otherwise) => {
                self.expressions.extend([&**condition, then, otherwise])
            }
            In(operand, list) => {
                self.expressions.push(operand);
                self.expressions.extend(list);
            }
            Coalesce(arguments) | FunctionCall(_, arguments) => self.expressions.extend(arguments),
        }
    }
}
