grammar Xta

import './declarations'
import './template'
import '../code/code'

entry XtaFile infers UppaalFile: members+=XtaMember*;
XtaMember infers TopMember: Template | TopDeclaration | EndOfText;
