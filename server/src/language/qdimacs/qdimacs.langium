grammar Qdimacs

// A formula has no names to link and may have millions of literals, so it gets no tree: its lowering reads the text.

entry QdimacsFile: {infer QdimacsFile} 'p'?;

hidden terminal LINE_END: /\n/;
