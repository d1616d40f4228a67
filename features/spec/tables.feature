Feature: Giving tables
  A scenario starts with no tables. It writes the ones that it needs under its Given sentences.

  Scenario: A table has a header and rows
    Given a table called "plants" containing
      | id:Int | name:String |
      | 1      | Fern        |
      | 2      | Ivy         |
    Then the table "plants" has 2 rows

  Scenario: A header alone makes an empty table
    Given a table called "plants" containing:
      | id:Int | name:String |
    Then the table "plants" is empty
    And the table "plants" has the columns "id, name"

  Scenario: Giving a table again replaces it
    Given a table called "plants" containing
      | id |
      | 1  |
    And a table called "plants" containing
      | name |
      | Ivy  |
    Then the table "plants" contains
      | name |
      | Ivy  |

  Scenario: Rows are added by column name, and a column left out is NULL
    Given a table called "plants" containing
      | id | name |
      | 1  | Fern |
    And the table "plants" also contains
      | name | id |
      | Ivy  | 2  |
    And the table "plants" also contains:
      | id |
      | 3  |
    Then the table "plants" contains
      | id | name |
      | 1  | Fern |
      | 2  | Ivy  |
      | 3  | NULL |

  Scenario: An empty table takes its columns from an example row, or from another table
    Given an empty table called "plants" like
      | id | potted     |
      | 1  | 2025-04-01 |
    And an empty table called "pots" like:
      | litres:Decimal(4,1) |
    And an empty table called "sold plants" like "plants"
    Then the table "plants" is empty
    And the table "pots" is empty
    And the table "sold plants" has the schema
      | name   | type |
      | id     | Int  |
      | potted | Date |

  Scenario: Comments and a Markdown rule are not data
    Given a table called "plants" containing
      | id  | #              |
      | --- | -------------- |
      | 1   | the first sold |
    Then the table "plants" contains
      | id |
      | 1  |

  Scenario: Names match in any letter case, and may hold spaces, keywords or a schema
    Given a table called "Shop.Order Lines" containing
      | Unit Price | group | größe |
      | 4          | herbs | S     |
    When I execute the following SQL into table "prices"
      """
      select "unit price", "group", größe from shop."order lines"
      """
    Then the table "PRICES" equals the table "shop.order lines"

  Scenario: The default schema is called main or public
    Given a table called "public.plants" containing
      | id |
      | 1  |
    Then the table "plants" has 1 row
    And the table "main.plants" has 1 row
