export const SCENARIOS = 1000;

export const joinScenario = (n) => `
  Scenario: Loans ${n}
    Given a table called "members" containing
      | id:Int | name:String |
      | 1      | Ana ${n}    |
      | 2      | Ben         |
      | 3      | Chi         |
    And a table called "books" containing
      | id:Int | title:String |
      | 1      | Tides        |
      | 2      | Maps         |
    And a table called "loans" containing
      | member_id:Int | book_id:Int | days:Int |
      | 1             | 2           | ${n}     |
      | 3             | 1           | 7        |
      | 4             | 1           | 2        |
    When I execute the following SQL into table "out"
      """
      select name, title, days from loans join members m on m.id = member_id join books b on b.id = book_id
      """
    Then the table "out" contains
      | name:String | title:String | days:Int |
      | Chi         | Tides        | 7        |
      | Ana ${n}    | Maps         | ${n}     |
`;
