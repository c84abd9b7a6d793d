grammar UppaalXml

// The scanner parses the XML, and gives a keyword for each element that matters, at the place of its tag. The code in
// the elements follows as ordinary tokens, each at its own place in the file, and then `<end>`.

import './declarations'
import './template'
import '../code/code'

entry XmlFile infers UppaalFile: members+=XmlMember*;
XmlMember infers TopMember: XmlTemplate | Template | TopDeclaration | EndOfText;

XmlTemplate infers Template: '<template>' name=XML_NAME? members+=XmlTemplateMember* '</template>';
XmlTemplateMember infers TemplateMember: ParameterList | XmlState | XmlInitialState | XmlEdge | Nothing | EndOfText | Definition;
ParameterList: '<parameter>' Parameters '<end>';
XmlState infers StateNode: keyword=('<location>' | '<branchpoint>') id=XML_ID name=XML_NAME? labels+=XmlLabel* '</element>';
XmlInitialState infers InitialState: '<init>' stateId=XML_ID;
XmlEdge infers EdgeNode: '<transition>' fromId=XML_ID toId=XML_ID labels+=XmlLabel* '</element>';
XmlLabel infers Label:
    {infer Label} (EdgeLabelText | kind='invariant' values+=Expr (',' values+=Expr)* | kind='rate' RateText | kind=('<urgent>' | '<committed>'))?
    '<end>';

// The value of an attribute, after a `#` that the scanner adds.
terminal XML_ID: /#[\s\S]*/;
// The text of a `<name>`, whatever it holds.
terminal XML_NAME: /\S([\s\S]*\S)?/;
