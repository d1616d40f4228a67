Feature: Checking rows
  Columns match by name. Duplicate rows count, and the order of rows matters only where the sentence says so.

  Background:
    Given a table called "scores" containing
      | player | points |
      | Ada    | 7      |
      | Ben    | 3      |
      | Ben    | 3      |
    When I execute the following SQL into table "ranking"
      """
      select player, points from scores order by points
      """

  Scenario: Exactly these rows and columns, in any order
    Then the table "ranking" contains
      | points | player |
      | 3      | Ben    |
      | 7      | Ada    |
      | 3      | Ben    |
    And the table "ranking" contains:
      | player:String | points:Int |
      | Ada           | 7          |
      | Ben           | 3          |
      | Ben           | 3          |

  Scenario Outline: In this order
    Then the table "ranking" <contains in order>
      | player | points |
      | Ben    | 3      |
      | Ben    | 3      |
      | Ada    | 7      |

    Examples:
      | contains in order  |
      | contains in order  |
      | contains in order: |

  Scenario Outline: Every row, on some of the columns
    Then the table "ranking" <contains>
      | player |
      | Ben    |
      | Ben    |
      | Ada    |

    Examples:
      | contains                                   |
      | contains, ignoring other columns           |
      | contains, ignoring other columns:          |
      | contains, ignoring other fields            |
      | contains, ignoring other fields:           |
      | contains in order, ignoring other columns  |
      | contains in order, ignoring other columns: |
      | contains in order, ignoring other fields   |
      | contains in order, ignoring other fields:  |

  Scenario: At least these rows, on the columns named
    Then the table "ranking" includes
      | player | points |
      | Ada    | 7      |
    And the table "ranking" includes:
      | player |
      | Ben    |
      | Ben    |

  Scenario: None of these rows
    Then the table "ranking" does not include
      | player | points |
      | Ada    | 3      |
    And the table "ranking" does not include:
      | player |
      | Cy     |

  Scenario: The same as another table
    Then the table "ranking" equals the table "scores"
