*SENSE:Minimize
NAME          sites
ROWS
 N  OBJ
 G  _C1
 G  _C2
 G  _C3
 G  _C4
 G  _C5
 G  _C6
COLUMNS
    MARK      'MARKER'                 'INTORG'
    ash       _C1        3.333333333333e-01
    ash       _C2        3.333333333333e-01
    ash       OBJ        2.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    birch     _C2        3.333333333333e-01
    birch     _C3        3.333333333333e-01
    birch     _C4        3.333333333333e-01
    birch     OBJ        3.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    cedar     _C4        3.333333333333e-01
    cedar     _C5        3.333333333333e-01
    cedar     OBJ        2.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    elm       _C5        3.333333333333e-01
    elm       _C6        3.333333333333e-01
    elm       OBJ        4.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    fir       _C1        3.333333333333e-01
    fir       _C6        3.333333333333e-01
    fir       OBJ        2.500000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    oak       _C3        3.333333333333e-01
    oak       OBJ        9.000000000000e+00
    MARK      'MARKER'                 'INTEND'
RHS
    RHS       _C1        3.333333333333e-01
    RHS       _C2        3.333333333333e-01
    RHS       _C3        3.333333333333e-01
    RHS       _C4        3.333333333333e-01
    RHS       _C5        3.333333333333e-01
    RHS       _C6        3.333333333333e-01
BOUNDS
 BV BND       ash     
 BV BND       birch   
 BV BND       cedar   
 BV BND       elm     
 BV BND       fir     
 BV BND       oak     
ENDATA
