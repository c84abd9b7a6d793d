// A template as text. XML may have one among its declarations.

import './declarations'
import '../code/code'

Template: 'process' name=ID ('(' Parameters? ')')? '{' members+=TemplateMember* '}';
TemplateMember: StateList | Marking | InitialState | EdgeNode | Nothing | Definition;
StateList: keyword=('state' | 'branchpoint') states+=StateNode (',' states+=StateNode)* ';';
StateNode: name=ID ('{' labels+=InvariantLabel? (';' rate=RateLabel)? '}')?;
InvariantLabel infers Label: values+=Expr (',' values+=Expr)*;
RateLabel infers Label: RateText;
Marking: keyword=('commit' | '<urgent>') states+=[Nameable:ID] (',' states+=[Nameable:ID])* ';';
InitialState: 'init' state=[Nameable:ID] ';';

// Each edge is a statement, so that a mistake costs no other. One without a source has the source of the last.
EdgeNode: 'trans'? from=[Nameable:ID]? arrow=('->' | '-u->') to=[Nameable:ID] '{' labels+=Label* '}' (',' | ';')?;
Label: EdgeLabelText ';';
