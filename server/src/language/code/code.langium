// UPPAAL's expressions, types and queries, which every language that has queries imports.
// A keyword in angle brackets is one that the scanner tells by its place, or that has no text at all.

interface Nameable { name: string }

// Flat, so that a long sum is not a deep tree. Precedence is applied when it is lowered.
Expr: operands+=Unary (operators+=Infix operands+=Unary)*;
Infix:
    symbol=('+' | '-' | '*' | '/' | '%' | '**' | '<<' | '>>' | '<?' | '>?' | '&' | '|' | '^' | '<' | '<=' | '>=' | '>' | '=='
        | '!=' | '&&' | '||' | 'xor' | 'imply' | '=' | '<op>=')
    | symbol='?' middle=Expr ':';
Unary:
    prefixes+=('!' | '-' | '+' | '++' | '--' | 'spawn')*
    (quantifier=('forall' | 'exists' | 'sum') '(' binders+=Binder ')' body=Expr
    | ('(' inner=Expr ')' | word=('true' | 'false' | 'deadlock') | foreign=(DECIMAL | STRING) | target=[Nameable:ID] | number=NUMBER)
    suffixes+=Suffix*);
Suffix:
    '[' index=Expr ']' | isCall?='(' (inputs+=Expr (',' inputs+=Expr)*)? ')' | '.' member=[Nameable:ID] | sign=('++' | '--' | "'");

Binder: name=ID ':' type=TypeSpec;
TypeSpec: qualifiers+=('const' | 'meta' | 'urgent' | 'broadcast' | 'hybrid')* (BuiltInType | alias=[Nameable:ID]);
fragment BuiltInType:
    base='int' ('[' low=Expr ',' high=Expr ']')?
    | base='scalar' '[' size=Expr ']'
    | base='struct' '{' fields+=FieldList* '}'
    | base=('bool' | 'clock' | 'chan' | 'void' | 'double' | 'string');
FieldList: type=TypeSpec declarators+=Declarator (',' declarators+=Declarator)* ';';
Declarator: name=ID dimensions+=Dimension* ('=' value=Initialiser)?;
// A type's name reads as an expression here.
Dimension: '[' (type=IndexType | size=Expr) ']';
IndexType infers TypeSpec: BuiltInType;
Initialiser: isList?='{' items+=InitialItem (',' items+=InitialItem)* '}' | value=Expr;
InitialItem: field=ID ':' value=Initialiser | value=Initialiser;

QueryNode:
    '<query>'
    (foreign='<foreign>'
    | quantifier=('E<>' | 'A[]' | 'E[]' | 'A<>') condition=Expr
    | quantifier=('sup' | 'inf' | 'bounds') ('{' condition=Expr '}')? ':' measures+=Expr (',' measures+=Expr)*
    | condition=Expr '-->' response=Expr)
    '<end>';

// The scanners cut the text, and test/language/terminals.test.mjs holds them to these patterns. Where a terminal has
// several forms, the place decides which one is read.
terminal DECIMAL: /[0-9]+(\.[0-9]+([eE][-+]?[0-9]+)?|[eE][-+]?[0-9]+)/;
terminal STRING: /"[^"\n\r]*"/;

// A query has the widest form. Langium drops the flag `u` from a terminal with alternatives, so the others stand apart.
terminal ID: /[\p{L}_$][\p{L}\p{M}\p{N}_$#'′’]*/u;
terminal fragment CODE_NAME: /[\p{L}_][\p{L}\p{M}\p{N}_$#]*/u;
terminal fragment TCA_NAME: /[\p{L}_][\p{L}\p{M}\p{N}_'′’]*/u;

// Queries and `.tca` have the first form, and UPPAAL's code the second.
terminal NUMBER: TCA_NUMBER | CODE_NUMBER;
terminal fragment TCA_NUMBER: /0[xX][0-9a-fA-F][0-9a-fA-F_]*|0[bB][01][01_]*|[0-9][0-9_]*/;
terminal fragment CODE_NUMBER: /[0-9]+/;

hidden terminal SPACE: /[\s\u200b\u2060]+/;
// Only in UPPAAL's code and in queries.
hidden terminal CONTINUATION: /\\[ \t]*[\r\n]/;
hidden terminal COMMENT: /\/\/[^\n\r]*|\/\*[\s\S]*?\*\//;
