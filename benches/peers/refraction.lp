% Solving Refraction by answer set programming, as a peer for the benchmark in figures/refraction.rs.
%
% Facts: free(X,Y). at(P,X,Y) for fixed pieces. loose(P). same(P,Q) for like pieces. in(P,Side).
% out(P,Side). source(P,N,D). target(P,N,D). bender(P). splitter(P,Ways). combiner(P). expander(P,F).
% Constants: like (0 or 1), and unit, a denominator that all powers divide.

step(n,0,-1). step(s,0,1). step(w,-1,0). step(e,1,0).
opposite(n,s). opposite(s,n). opposite(e,w). opposite(w,e).

{ at(P,X,Y) : free(X,Y) } 1 :- loose(P).
:- free(X,Y), 2 { at(P,X,Y) : loose(P) }.
placed(P) :- at(P,_,_).
:- same(P,Q), placed(Q), not placed(P).
taken(X,Y) :- at(_,X,Y).

ray(P,S,X+DX,Y+DY) :- at(P,X,Y), out(P,S), step(S,DX,DY).
ray(P,S,X+DX,Y+DY) :- ray(P,S,X,Y), free(X,Y), not taken(X,Y), step(S,DX,DY).
feeds(P,Q,T) :- ray(P,S,X,Y), at(Q,X,Y), in(Q,T), opposite(S,T), P != Q.

lit(P) :- source(P,_,_).
lit(P,S) :- feeds(Q,P,S), lit(Q).
lit(P) :- loose(P), lit(P,S) : in(P,S); unjammed(P).
unjammed(P) :- loose(P), like = 0.
unjammed(P) :- loose(P), not combiner(P).
unjammed(P) :- gives(P,_,_).

% useful(N,D) is the table of fractions, which the benchmark works out beforehand and does not time.
gives(P,N,D) :- source(P,N,D).
gets(P,S,N,D) :- feeds(Q,P,S), gives(Q,N,D).
gives(P,N,D) :- bender(P), gets(P,_,N,D).
gives(P,N/W,D) :- splitter(P,W), gets(P,_,N,D), N\W = 0, useful(N/W,D).
gives(P,N,D*W) :- splitter(P,W), gets(P,_,N,D), N\W != 0, useful(N,D*W).
gives(P,N*F,D*F) :- expander(P,F), gets(P,_,N,D), useful(N*F,D*F).
pair(P,S,T,N,D) :- combiner(P), gets(P,S,A,B), gets(P,T,C,E), S < T, sum(A,B,C,E,N,D).
gives(P,N,D) :- pair(P,_,_,N,D), { in(P,S) } = 2, useful(N,D).
gives(P,N,D) :- pair(P,_,T,A,B), gets(P,U,C,E), T < U, sum(A,B,C,E,N,D), useful(N,D).

:- target(P,_,_), lit(P,S), not gets(P,S,_,_).
:- target(P,N,D), N*unit/D != #sum { A*unit/B,S : gets(P,S,A,B) }.

#show at/3.
