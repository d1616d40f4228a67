Feature: Customer totals
  What each customer has spent, as customer-totals.sql works it out.

  Scenario: Orders add up for each customer
    Given a table called "orders" containing
      | id:Int | customer:String | amount:Decimal(8,2) | status:String |
      | 1      | Ines            | 10.50               | paid          |
      | 2      | Ines            | 4.25                | paid          |
      | 3      | Tom             | 7.00                | paid          |
    When I execute the SQL file "customer-totals.sql" into table "totals"
    Then the table "totals" contains
      | customer | orders | total |
      | Ines     | 2      | 14.75 |
      | Tom      | 1      | 7.00  |

  Scenario: A cancelled order does not count
    Given a table called "orders" containing
      | id:Int | customer:String | amount:Decimal(8,2) | status:String |
      | 1      | Ines            | 10.50               | paid          |
      | 2      | Ines            | 99.00               | cancelled     |
    When I execute the SQL file "customer-totals.sql" into table "totals"
    Then the table "totals" contains
      | customer | orders | total |
      | Ines     | 1      | 10.50 |
