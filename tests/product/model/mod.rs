//! A second, plain model of the language, which shares no code with the product.

pub mod evaluate;
pub mod generate;
pub mod print;
pub mod shape;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Int,
    Real,
    Bool,
}

impl Type {
    pub fn word(self) -> &'static str {
        ["int", "real", "bool"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub enum Expr {
    Int(i64),
    Real(f64),
    Bool(bool),
    Name(String),
    Element(String, Box<Expr>),
    Call(String, Vec<Expr>),
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub is_array: bool,
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub name: String,
    pub params: Vec<Variable>,
    pub result: Option<Type>,
}

#[derive(Clone, Debug)]
pub enum Stmt {
    /// The expression is an array's size, or a scalar's first value.
    Declare(Variable, Option<Expr>),
    Assign(Expr, Expr),
    Call(Expr),
    Write(Vec<Expr>),
    If(Vec<(Expr, Vec<Stmt>)>, Option<Vec<Stmt>>),
    While(Expr, Vec<Stmt>),
    For {
        counter: String,
        first: Expr,
        last: Expr,
        down: bool,
        body: Vec<Stmt>,
    },
    Loop(Vec<Stmt>),
    Check(Expr),
    Break,
    Return(Option<Expr>),
    Func(Signature, Vec<Stmt>),
}
