Feature: Bad cells, headers, types and modes
  Each scenario must fail at its last step. Its message must hold every line that starts with ">".

  Scenario Outline: the cell <cell> as <type>
    > Row 2, column "v"
    > <words>
    Given a table called "t" containing
      | v:<type> |
      | NULL     |
      | <cell>   |

    Examples:
      | type         | cell       | words                              |
      | Int          | 1.5        | "1.5" is not a whole number        |
      | Int          | 3000000000 | is outside the range of Int        |
      | Decimal(5,2) | 1.005      | has more than 2 decimals           |
      | Boolean      | maybe      | "maybe" is not a Boolean           |
      | Date         | 2025-02-30 | is not a day in the calendar       |
      | Date         | 03/04/2025 | does not say which part is the day |
      | Array<Int>   | [1, x]     | "x" is not a number                |
      | String       | %ANY%      | %ANY% belongs in an expected table |

  Scenario: a generated cell in an expectation
    > Row 1, column "v": %RAND% generates a value, so it belongs in an input.
    Given a table called "t" containing
      | v |
      | 1 |
    Then the table "t" contains
      | v      |
      | %RAND% |

  Scenario: a value in a sentence that its column cannot hold
    > The value for the column "v": "ten" is not a number
    Given a table called "t" containing
      | v |
      | 1 |
    Then the value "ten" is not present in the column "v" of table "t"

  Scenario Outline: the header <header>
    > <words>
    Given a table called "t" containing
      | id | <header> |

    Examples:
      | header          | words                                                               |
      | ID              | The header has the column "id" twice                                |
      | :Int            | Header 2, ":Int": The column has no name.                           |
      | v ±1            | "±1" belongs in an expected table                                   |
      | v:Strng         | Header 2, "v:Strng": There is no type "Strng". Did you mean String? |
      | v:Decimal(40,2) | the precision is 1 to 38 digits                                     |
      | v:Array         | does not say what it holds                                          |
      | v:Date(dd/MM)   | the year is missing                                                 |

  Scenario Outline: the mode <mode>
    > <words>
    Given a table called "t" containing 3 rows with schema
      | name | type | mode   |
      | v    | Int  | <mode> |

    Examples:
      | mode                 | words                      |
      | RNAD                 | Did you mean "RAND"?       |
      | RAND(9-1)            | The range runs backwards.  |
      | ONEOF(1, two)        | "two" is not a number      |
      | REF(owners.id)       | There is no table "owners" |
      | FAKE(person.fulName) | person.fullName            |
      | SEQ NULLS(150%)      | NULLS(150%)                |

  Scenario: too many generated rows
    > 10,000,001 rows are more than the limit of 10 million
    Given a table called "t" containing 10,000,001 rows with schema
      | name | type | mode |
      | v    | Int  | SEQ  |

  Scenario Outline: no table under: <sentence>
    > This sentence takes a table. Put one under it
    * <sentence>

    Examples:
      | sentence                                                |
      | a table called "t" containing                           |
      | the table "t" also contains                             |
      | a table called "t" containing 3 rows with schema        |
      | an empty table called "t" like                          |
      | the table "t" contains                                  |
      | the table "t" contains in order                         |
      | the table "t" contains, ignoring other columns          |
      | the table "t" contains in order, ignoring other columns |
      | the table "t" includes                                  |
      | the table "t" does not include                          |
      | the table "t" has the schema                            |
