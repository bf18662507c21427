"""Operations for people who edit their source: the operand's own triples and header, with only the named change."""
