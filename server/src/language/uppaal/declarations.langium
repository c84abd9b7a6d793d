// What the text form and the XML form of a UPPAAL model have in common.

import '../code/code'

Definition:
    type=UntypedConstant declarators+=OldDeclarator (',' declarators+=OldDeclarator)* ';'
    | isType?='typedef'? type=TypeSpec (routine=FunctionNode | declarators+=Declarator (',' declarators+=Declarator)* ';');
// UPPAAL 3 wrote `const N 5;`.
UntypedConstant infers TypeSpec: base='<untyped>';
OldDeclarator infers Declarator: name=ID dimensions+=Dimension* '='? value=Initialiser;

// UPPAAL 3 wrote `int a, b; const c`.
fragment Parameters: parameters+=Parameter (separators+=(',' | ';') parameters+=Parameter)*;
Parameter: (type=(UntypedConstant | TypeSpec) isReference?='&'? name=ID | name=ID) dimensions+=Dimension*;

FunctionNode: name=ID '(' Parameters? ')' body=CodeBlock;
CodeBlock: {infer CodeBlock} '{' statements+=CodeStatement* '}';
CodeStatement: CodeBlock | Branching | ForLoop | WhileLoop | DoLoop | Return | Assertion | Nothing | Definition | Evaluation;
Branching: 'if' '(' conditions+=Expr (',' conditions+=Expr)* ')' then=CodeStatement ('else' otherwise=CodeStatement)?;
ForLoop:
    'for' '('
    (binders+=Binder
    | (starts+=Expr (',' starts+=Expr)*)? ';' (conditions+=Expr (',' conditions+=Expr)*)? ';' (steps+=Expr (',' steps+=Expr)*)?)
    ')' body=CodeStatement;
WhileLoop: 'while' '(' conditions+=Expr (',' conditions+=Expr)* ')' body=CodeStatement;
DoLoop: 'do' body=CodeStatement 'while' '(' conditions+=Expr (',' conditions+=Expr)* ')' ';';
Return: {infer Return} 'return' value=Expr? ';';
Assertion: 'assert' value=Expr ';';
Evaluation: values+=Expr (',' values+=Expr)* ';';
Nothing: {infer Nothing} ';';
EndOfText infers Nothing: {infer Nothing} '<end>';

TopDeclaration: SystemNode | ChannelPriorities | Imports | Hook | DynamicTemplate | Chart | QueryNode | Nothing | Definition | Instantiation;

Instantiation: name=ID ('(' Parameters? ')')? '=' template=[Nameable:ID] '(' (inputs+=Expr (',' inputs+=Expr)*)? ')' ';';
SystemNode: 'system' processes+=[Nameable:ID] (separators+=(',' | '<') processes+=[Nameable:ID])* ';';
ChannelPriorities: 'chan' 'priority' items+=PriorityItem (separators+=(',' | '<') items+=PriorityItem)* ';';
PriorityItem: isDefault?='default' | channel=Unary;

// These are read so that they can be refused by name.
Imports: 'import' STRING ('{' functions+=ExternalFunction* '}' | functions+=ExternalFunction);
ExternalFunction: (name=ID '=' type=TypeSpec ID | type=TypeSpec name=ID) '(' Parameters? ')' ';';
Hook: keyword=('before_update' | 'after_update') '{' values+=Expr (',' values+=Expr)* '}';
DynamicTemplate: 'dynamic' ID '(' Parameters? ')' ';';

// These mean nothing to a verdict, and are read so that their names follow a rename.
Chart: {infer Chart} ('progress' '{' rows+=ProgressRow* '}' | 'gantt' '{' rows+=GanttRow* '}');
ProgressRow infers ChartRow: values+=Expr (':' values+=Expr)? ';';
GanttRow infers ChartRow: ID ('(' binders+=Binder (',' binders+=Binder)* ')')? ':' bars+=GanttBar (',' bars+=GanttBar)* ';';
GanttBar: ('for' '(' binders+=Binder (',' binders+=Binder)* ')')? values+=Expr '->' values+=Expr;

fragment EdgeLabelText:
    kind='select' binders+=Binder (',' binders+=Binder)*
    | kind=('guard' | 'assign' | 'probability') values+=Expr (',' values+=Expr)*
    | kind='sync' channel=Expr direction=('!' | '<receive>')?;
fragment RateText: values+=Expr (':' values+=Expr)?;
