" Syntax of psq. No word is reserved inside a graph block, so every keyword belongs to a region.
" Of two items that match at one place, the later wins.

if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax iskeyword @,48-57,_,39,192-255
syntax sync fromstart

" Labels and expressions. Outside all braces they are those of a formula.
syntax cluster psqLabel
      \ contains=psqSymbol,psqNumber,psqConstant,psqVariable,psqBuiltin,psqString,psqParentheses
syntax cluster psqExpression contains=@psqLabel,psqOperator,psqWordOperator,psqComment
syntax match psqOperator /[-+*/%<>=!]/
syntax match psqSymbol /\k\+/ nextgroup=psqParentheses
syntax match psqWordOperator /\<\%(and\|or\|not\)\>/
syntax match psqNumber /-\=\d\+\%(\.\d\+\)\=\%([eE][-+]\=\d\+\)\=/
syntax match psqVariable /?\k\+/
syntax match psqBuiltin /@\k\+/ nextgroup=psqArguments
syntax match psqBuiltin /@\%(indeg\|outdeg\|name\|same\)\>/ nextgroup=psqNodes
syntax match psqBuiltin /@enabled\>/ nextgroup=psqEnabled
syntax region psqArguments matchgroup=psqBrace start=/(/ end=/)\|\ze}/ contained
      \ contains=@psqExpression,psqBlock,psqQueryWord
syntax match psqQueryWord /\<for\ze\_s*{\|\%(}\_s*\)\@80<=where\>/ contained
syntax region psqNodes start=/(/ end=/)\|\ze}/ contained contains=psqNode
syntax region psqEnabled start=/(/ end=/)\|$/ contained contains=psqCall
syntax region psqParentheses matchgroup=psqBrace start=/(/ end=/)\|\ze}/ contained contains=@psqExpression
syntax match psqConstant /_\>\|(\s*)/
syntax match psqTemporal /\<\%(always\|eventually\|next\|some\|every\|possibly\|until\|implies\)\>/

" Items
syntax match psqKeyword /\<\%(use\|dpo\|atomic\|from\|nodes\|fails\|satisfies\|violates\)\>/
syntax match psqKeyword /\<gives\>/ nextgroup=psqGraphName skipwhite skipempty
syntax match psqDeclaration /\<graph\>/ nextgroup=psqGraphName skipwhite skipempty
syntax match psqDeclaration /\<rule\>/ nextgroup=psqRuleName skipwhite skipempty
syntax match psqDeclaration /\<program\>/ nextgroup=psqProgramName skipwhite skipempty
syntax match psqGraphName /\k\+/ contained
syntax match psqRuleName /\k\+/ contained nextgroup=psqRule,psqRuleParameters skipwhite skipempty
syntax match psqProgramName /\k\+/ contained nextgroup=psqProgram,psqProgramParameters skipwhite skipempty
syntax region psqRuleParameters start=/(/ end=/)\|\ze{/ contained contains=psqVariable,psqComment
      \ nextgroup=psqRule skipwhite skipempty
syntax region psqProgramParameters start=/(/ end=/)\|\ze{/ contained contains=psqVariable,psqComment
      \ nextgroup=psqProgram skipwhite skipempty
syntax region psqExpect matchgroup=psqKeyword start=/\<expect\>/ end=/\<on\>/ contains=@psqSteps
      \ nextgroup=psqGraphName skipwhite skipempty

" Rules
syntax region psqRule matchgroup=psqBrace start=/{/ end=/}/ contained fold
      \ contains=psqSection,psqWhere,psqBlock,psqComment
syntax match psqSection /\<\%(lhs\|unless\|keep\|clone\|rhs\)\>/ contained
syntax match psqSection /\<each\>/ contained nextgroup=psqRule skipwhite skipempty
syntax region psqWhere matchgroup=psqSection start=/\<\%(where\|least\|most\|weight\)\>/ matchgroup=NONE
      \ end=/\ze\%(\<\%(unless\|keep\|clone\|rhs\)\s*\%({\|\/[/*]\|$\)\|[};]\)/
      \ end=/\%([=+<>]\s*\)\@9<!\ze\<\%(least\|most\|weight\)\>(\@!/ contained contains=@psqExpression

" Programs
syntax cluster psqSteps contains=psqCall,psqControl,psqCount,psqStepOperator,psqComment
syntax region psqProgram matchgroup=psqBrace start=/{/ end=/}/ contained fold contains=@psqSteps
syntax match psqCall /\k\+/ contained nextgroup=psqParentheses
syntax match psqCount /\d\+/ contained
syntax match psqControl /\<\%(if\|try\|then\|else\|skip\|fail\|break\)\>/ contained
syntax match psqControl /\<all\ze\%(\s*(\|\s\+\%(\%(then\|else\|on\)\>\)\@!\k\)/ contained
syntax match psqStepOperator /[|!^]/ contained

" Blocks
syntax region psqBlock matchgroup=psqBrace start=/{/ end=/}/ fold
      \ contains=psqNode,psqMark,psqArrow,psqEdge,psqEdgeLabel,psqColon,psqAttributes,psqTimes,psqString,psqComment
syntax match psqNode /\k\+\%(\.\k\+\)\=/ contained
syntax match psqMark /[-+±]/ contained
syntax match psqTimes /\*/ contained nextgroup=psqCount skipwhite
syntax match psqArrow /<\=->[+*]\=\|=>\|[=~]/ contained
syntax region psqEdge matchgroup=psqArrow start=/<\=-\[/ end=/\]\%(->[+*]\=\)\=\|\ze}/ contained
      \ contains=psqNode,psqColon,psqAttributes,psqComment
syntax region psqEdgeLabel matchgroup=psqArrow start=/<\=-\ze\%(\k\|["?@({]\)/
      \ end=/->[+*]\=\|\ze[;}]\|\ze\s\%(\s*{\)\@!\|$/ contained contains=@psqLabel,psqAttributes
syntax match psqColon /:/ contained nextgroup=@psqLabel skipwhite
syntax region psqAttributes matchgroup=psqBrace start=/{/ end=/}/ contained
      \ contains=psqKey,psqSpread,psqColon,psqString,psqComment
syntax match psqKey /\k\+/ contained
syntax match psqSpread /\.\./ contained nextgroup=psqNode

syntax region psqString start=/"/ skip=/\\./ end=/"\|$/ contains=psqEscape nextgroup=psqParentheses
syntax match psqEscape /\\\%(["\\nt]\|u{\x\{1,6}}\)/ contained
syntax match psqComment /\/\/.*/ contains=@Spell
syntax region psqComment start=/\/\*/ end=/\*\// contains=@Spell

highlight default link psqKeyword Keyword
highlight default link psqDeclaration Keyword
highlight default link psqSection Keyword
highlight default link psqControl Keyword
highlight default link psqWordOperator Keyword
highlight default link psqQueryWord Keyword
highlight default link psqTemporal Keyword
highlight default link psqKey Label
highlight default link psqSpread Operator
highlight default link psqGraphName Type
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
