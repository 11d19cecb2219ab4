//! Works out one rule's expression from the attributes that it reads.

use calc_lr_base::deep::deeper;
use calc_lr_base::source::Span;

use super::error::RuleError;
use super::rope::EMPTY;
use super::value::{Heap, Spelling, Value};
use crate::limits::{Limit, TooLarge};
use crate::syntax::blocks::ast::{Expr, Kind, Operator};

/// An error, and the part of the rule that met it.
pub(super) type Failed = (RuleError, Span);

fn too_large(TooLarge(limit, span): TooLarge) -> Failed {
    (RuleError::TooLarge(limit), span)
}

pub(super) struct Interpreter<'a> {
    pub(super) heap: &'a mut Heap,
    /// A value for each of the rule's reads. For the `val` of a token that spells no number, `Err` has its text.
    pub(super) reads: &'a [Result<Value, &'a str>],
}

impl Interpreter<'_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Result<Value, Failed> {
        let value = deeper(|| self.evaluate(expr))?;
        Limit::HeapNodes
            .check(self.heap.texts.size() + self.heap.entries.size(), expr.span)
            .map_err(too_large)?;
        Limit::ValueSize.check(self.heap.weight(value), expr.span).map_err(too_large)?;
        Ok(value)
    }

    pub(super) fn holds(&mut self, condition: &Expr) -> Result<bool, Failed> {
        match self.value(condition)? {
            Value::Bool(truth) => Ok(truth),
            other => Err((RuleError::NotABoolean(other.kind()), condition.span)),
        }
    }

    /// The text of a `print`, which follows `earlier` bytes of output.
    pub(super) fn printed(&mut self, arguments: &Expr, earlier: usize) -> Result<String, Failed> {
        let mut text = String::new();
        for argument in arguments.kind.inner() {
            let value = self.value(argument)?;
            text += &self.heap.print(value, Spelling::Plain, usize::MAX);
            Limit::Output.check(earlier + text.len(), argument.span).map_err(too_large)?;
        }
        Ok(text)
    }

    fn values(&mut self, exprs: &[Expr]) -> Result<Vec<Value>, Failed> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    fn evaluate(&mut self, expr: &Expr) -> Result<Value, Failed> {
        Ok(match &expr.kind {
            Kind::Number(number) => Value::Number(*number),
            Kind::Bool(truth) => Value::Bool(*truth),
            Kind::Text(text) => Value::Text(self.heap.text(text)),
            Kind::Attribute(_, place) => {
                self.reads[*place].map_err(|text| (RuleError::NotANumber(text.into()), expr.span))?
            }
            Kind::Term(name, arguments) => {
                let arguments = self.values(arguments)?;
                Value::Term(self.heap.text(name), self.heap.list(arguments))
            }
            Kind::List(elements) => {
                let elements = self.values(elements)?;
                Value::List(self.heap.list(elements))
            }
            Kind::Map(parts) => Value::Map(parts.chunks(2).try_fold(EMPTY, |map, entry| {
                match (self.value(&entry[0])?, self.value(&entry[1])?) {
                    (Value::Text(key), value) => Ok(self.heap.put(map, key, value)),
                    (other, _) => Err((RuleError::KeyNotAString(other.kind()), entry[0].span)),
                }
            })?),
            Kind::Choice(parts) => {
                let [condition, then, otherwise] = &**parts;
                let taken = if self.holds(condition)? { then } else { otherwise };
                self.value(taken)?
            }
            Kind::Operate(Operator::And, sides) => {
                Value::Bool(self.holds(&sides[0])? && self.holds(&sides[1])?)
            }
            Kind::Operate(Operator::Or, sides) => {
                Value::Bool(self.holds(&sides[0])? || self.holds(&sides[1])?)
            }
            Kind::Operate(operator, operands) => {
                let operands = self.values(operands)?;
                apply(self.heap, *operator, &operands).map_err(|error| (error, expr.span))?
            }
        })
    }
}

fn apply(heap: &mut Heap, operator: Operator, operands: &[Value]) -> Result<Value, RuleError> {
    use Operator::*;
    use Value::{Bool, List, Map, Number, Term, Text};
    let missing = |heap: &Heap, index| RuleError::NoSuchElement(heap.print(index, Spelling::Plain, 100));
    let ordered = |order: std::cmp::Ordering| match operator {
        Less => order.is_lt(),
        AtMost => order.is_le(),
        Greater => order.is_gt(),
        _ => order.is_ge(),
    };
    let value = match (operator, operands) {
        (Equal | Unequal, &[one, other]) => Bool(heap.equal(one, other) == (operator == Equal)),
        (Less | AtMost | Greater | AtLeast, &[Number(one), Number(other)]) => {
            Bool(one.partial_cmp(&other).is_some_and(ordered))
        }
        (Less | AtMost | Greater | AtLeast, &[Text(one), Text(other)]) => {
            Bool(ordered(heap.flat(one).cmp(&heap.flat(other))))
        }
        (Not, &[Bool(truth)]) => Bool(!truth),
        (Divide | Modulo, [Number(_), Number(0.0)]) => return Err(RuleError::DivisionByZero),
        (Add, &[Number(one), Number(other)]) => Number(one + other),
        (Subtract, &[Number(one), Number(other)]) => Number(one - other),
        (Multiply, &[Number(one), Number(other)]) => Number(one * other),
        (Divide, &[Number(one), Number(other)]) => Number(one / other),
        (Modulo, &[Number(one), Number(other)]) => Number(one % other),
        (Power, &[Number(one), Number(other)]) => Number(one.powf(other)),
        (Max, &[Number(one), Number(other)]) => Number(one.max(other)),
        (Min, &[Number(one), Number(other)]) => Number(one.min(other)),
        (Negate, &[Number(number)]) => Number(-number),
        (Floor, &[Number(number)]) => Number(number.floor()),
        (Add, &[Text(one), Text(other)]) => Text(heap.texts.join(one, other)),
        (Add, &[List(one), List(other)]) => List(heap.entries.join(one, other)),
        (Index, &[List(_) | Term(..), index @ Number(number)]) if number < 0.0 || number.fract() != 0.0 => {
            return Err(missing(heap, index));
        }
        (Index, &[List(entries) | Term(_, entries), index @ Number(number)]) => {
            heap.entries.get(entries, number as usize).ok_or_else(|| missing(heap, index))?.value
        }
        (Index, &[Map(map), index @ Text(key)]) => {
            heap.look_up(map, key).ok_or_else(|| missing(heap, index))?
        }
        (Len, &[Text(text)]) => Number(heap.texts.length(text) as f64),
        (Len, &[List(entries) | Map(entries) | Term(_, entries)]) => {
            Number(heap.entries.length(entries) as f64)
        }
        (Has, &[Map(map), Text(key)]) => Bool(heap.look_up(map, key).is_some()),
        (Has, &[List(list), wanted]) => {
            Bool(heap.entries.iter(list).any(|entry| heap.equal(entry.value, wanted)))
        }
        (Put, &[Map(map), Text(key), value]) => Map(heap.put(map, key, value)),
        (Keys, &[Map(map)]) => {
            let keys: Vec<_> = heap.entries.iter(map).filter_map(|entry| entry.key.clone()).collect();
            let keys: Vec<Value> = keys.iter().map(|key| Text(heap.text(key))).collect();
            List(heap.list(keys))
        }
        (Tag, &[Term(name, _)]) | (Str, &[Text(name)]) => Text(name),
        (Str, &[value]) => Text(heap.text(&heap.print(value, Spelling::Plain, usize::MAX))),
        _ => {
            let kinds = operands.iter().map(|operand| operand.kind()).collect();
            return Err(RuleError::Operands(operator, kinds));
        }
    };
    if matches!(value, Number(number) if !number.is_finite()) { Err(RuleError::NotFinite) } else { Ok(value) }
}
