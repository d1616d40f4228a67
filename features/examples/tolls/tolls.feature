Feature: Bridge tolls
  Cameras read the plate of each vehicle that crosses, and its owner gets one bill.

  Background:
    Given the pipeline "tolls.yaml"
    And the source "Tariff" may be read

  Scenario: A vehicle pays for each crossing, by its axles
    Given the output of "Crossings" is mocked as
      | plate  | axles |
      | KX-204 | 2     |
      | KX-204 | 2     |
      | TR-881 | 3     |
    Then the input of "Bills" is
      | plate  | cents |
      | KX-204 | 500   |
      | TR-881 | 600   |

  Scenario: Nobody is billed for a plate that the camera could not read
    Given the output of "Crossings" is mocked as
      | plate | axles |
      | K?    | 2     |
      | NULL  | 3     |
    When I run the pipeline up to "Owed" into table "owed"
    Then the table "owed" is empty
    And the input of "For a person to read" is
      | plate | axles |
      | K?    | 2     |
      | NULL  | 3     |

  Scenario: A bill adds up what it is given
    Given the input of "Owed" is mocked as
      | plate  | cents |
      | KX-204 | 250   |
      | KX-204 | 1     |
    Then the output of "Owed" is
      | plate  | cents |
      | KX-204 | 251   |
