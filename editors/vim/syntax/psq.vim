" Syntax of psq. No word is reserved inside a graph block, so every keyword belongs to a region.
" Of two items that match at one place, the later wins.

if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax iskeyword @,48-57,_,39,192-255
syntax sync fromstart

" Items
syntax match psqGraphName /\k\+/
syntax match psqKeyword /\<\%(use\|dpo\|from\|gives\|fails\)\>/
syntax match psqDeclaration /\<graph\>/ nextgroup=psqDeclaredGraph skipwhite skipempty
syntax match psqDeclaration /\<rule\>/ nextgroup=psqRuleName skipwhite skipempty
syntax match psqDeclaration /\<program\>/ nextgroup=psqProgramName skipwhite skipempty
syntax match psqDeclaredGraph /\k\+/ contained
syntax match psqRuleName /\k\+/ contained nextgroup=psqRule skipwhite skipempty
syntax match psqProgramName /\k\+/ contained nextgroup=psqProgram skipwhite skipempty
syntax region psqExpect matchgroup=psqKeyword start=/\<expect\>/ end=/\<on\>/ contains=@psqSteps
      \ nextgroup=psqDeclaredGraph skipwhite skipempty

" Rules
syntax region psqRule matchgroup=psqBrace start=/{/ end=/}/ contained fold
      \ contains=psqSection,psqWhere,psqBlock,psqComment
syntax match psqSection /\<\%(lhs\|unless\|keep\|clone\|rhs\)\>/ contained
syntax region psqWhere matchgroup=psqSection start=/\<where\>/ matchgroup=NONE
      \ end=/\ze\%(\<\%(unless\|keep\|clone\|rhs\)\s*\%({\|\/[/*]\|$\)\|[};]\)/ contained contains=@psqExpression

" Programs
syntax cluster psqSteps contains=psqCall,psqControl,psqCount,psqStepOperator,psqComment
syntax region psqProgram matchgroup=psqBrace start=/{/ end=/}/ contained fold contains=@psqSteps
syntax match psqCall /\k\+/ contained
syntax match psqCount /\d\+/ contained
syntax match psqControl /\<\%(if\|try\|then\|else\|skip\|fail\)\>/ contained
syntax match psqStepOperator /[|!^]/ contained

" Blocks
syntax region psqBlock matchgroup=psqBrace start=/{/ end=/}/ fold
      \ contains=psqNode,psqMark,psqArrow,psqEdge,psqEdgeLabel,psqColon,psqTimes,psqString,psqComment
syntax match psqNode /\k\+\%(\.\k\+\)\=/ contained
syntax match psqMark /[-+±]/ contained
syntax match psqTimes /\*/ contained nextgroup=psqCount skipwhite
syntax match psqArrow /->\|=>\|=/ contained
syntax region psqEdge matchgroup=psqArrow start=/-\[/ end=/\]\%(->\)\=\|\ze}/ contained
      \ contains=psqNode,psqColon,psqComment
syntax region psqEdgeLabel matchgroup=psqArrow start=/-\ze\%(\k\|["?@(]\)/ end=/->\|\ze[ \t;}]\|$/ contained
      \ contains=@psqLabel
syntax match psqColon /:/ contained nextgroup=@psqLabel skipwhite

" Labels and expressions
syntax cluster psqLabel
      \ contains=psqSymbol,psqNumber,psqConstant,psqVariable,psqBuiltin,psqString,psqParentheses
syntax cluster psqExpression contains=@psqLabel,psqOperator,psqWordOperator,psqComment
syntax match psqOperator /[-+*/%<>=!]/ contained
syntax match psqSymbol /\k\+/ contained nextgroup=psqParentheses
syntax match psqWordOperator /\<\%(and\|or\|not\)\>/ contained
syntax match psqNumber /-\=\d\+\%(\.\d\+\)\=\%([eE][-+]\=\d\+\)\=/ contained
syntax match psqVariable /?\k\+/ contained
syntax match psqBuiltin /@\k\+/ contained nextgroup=psqParentheses
syntax match psqBuiltin /@\%(in\|out\)deg\>/ contained nextgroup=psqDegreeOf
syntax region psqDegreeOf start=/(/ end=/)\|\ze}/ contained contains=psqNode
syntax region psqParentheses matchgroup=psqBrace start=/(/ end=/)\|\ze}/ contained contains=@psqExpression
syntax match psqConstant /_\>\|(\s*)/ contained

syntax region psqString start=/"/ skip=/\\./ end=/"\|$/ contains=psqEscape nextgroup=psqParentheses
syntax match psqEscape /\\\%(["\\nt]\|u{\x\{1,6}}\)/ contained
syntax match psqComment /\/\/.*/ contains=@Spell
syntax region psqComment start=/\/\*/ end=/\*\// contains=@Spell

highlight default link psqKeyword Keyword
highlight default link psqDeclaration Keyword
highlight default link psqSection Keyword
highlight default link psqControl Keyword
highlight default link psqWordOperator Keyword
highlight default link psqGraphName Type
highlight default link psqDeclaredGraph Type
highlight default link psqRuleName Function
highlight default link psqProgramName Function
highlight default link psqCall Function
highlight default link psqMark Special
highlight default link psqArrow Operator
highlight default link psqTimes Operator
highlight default link psqOperator Operator
highlight default link psqStepOperator Operator
highlight default link psqSymbol String
highlight default link psqString String
highlight default link psqEscape SpecialChar
highlight default link psqNumber Number
highlight default link psqCount Number
highlight default link psqConstant Constant
highlight default link psqVariable Identifier
highlight default link psqBuiltin PreProc
highlight default link psqComment Comment

let b:current_syntax = 'psq'
