# The grammar of one statement. `npm run grammar` compiles it to grammar.generated.ts.
#
# It is unambiguous, and every list is left-recursive, which Earley's algorithm parses in linear
# time. The tokens come from syntax/lexer.ts; %gap is a space that stands for a comma.

@preprocessor typescript
@{%
import { lexer as tokens } from './syntax/lexer';
import { atom, binary, group, memory, omitted, relocated, repeated, unary } from './syntax/tree';

// The rules take only the names of the tokens from it; syntax/parser.ts feeds them the tokens themselves.
const lexer = tokens as unknown as NearleyLexer;
%}
@lexer lexer

statement  -> (%name | %number) %colon          {% () => ({ kind: 'label', operands: [] }) %}
            | %name %equals expression          {% (d) => ({ kind: 'assignment', operands: [d[2]] }) %}
            | %name fields                      {% (d) => ({ kind: 'operation', operands: d[1] }) %}

# A field may be empty, as in `.balign 8,,4`.
fields     -> field                             {% id %}
            | fields %comma field               {% (d) => [...d[0], ...d[2]] %}
field      -> null                              {% omitted %}
            | operands                          {% id %}
operands   -> operand
            | operands %gap operand             {% (d) => [...d[0], d[2]] %}

# A register is a name like any other, and `(t0)` is a group: only the instruction can tell,
# because a program may have a label called `s1`.
operand    -> value                             {% id %}
            | %string                           {% atom %}
            | value %open %name %close          {% memory %}
            | expression %colon expression      {% repeated %}

value      -> expression                        {% id %}
            | %relocation expression            {% relocated %}

# GNU's precedence, loosest first. Unlike in C, | & ^ bind tighter than + -, and shifts as tightly as *.
expression -> expression %or conjunction        {% binary %}
            | conjunction                       {% id %}
conjunction -> conjunction %and comparison      {% binary %}
            | comparison                        {% id %}
comparison -> comparison %comparison sum        {% binary %}
            | sum                               {% id %}
sum        -> sum %sign bits                    {% binary %}
            | bits                              {% id %}
bits       -> bits (%bitwise | %bang) product   {% binary %}
            | product                           {% id %}
product    -> product %product factor           {% binary %}
            | factor                            {% id %}
factor     -> prefix factor                     {% unary %}
            | %open value %close                {% group %}
            | leaf                              {% atom %}

prefix     -> %sign {% id %} | %tilde {% id %} | %bang {% id %}
leaf       -> %name {% id %} | %number {% id %} | %character {% id %} | %localLabel {% id %}
