Feature: Checks on a pipeline that fail

  Background:
    Given the pipeline "features/examples/tolls/tolls.yaml"
    And the input of "Owed" is mocked as
      | plate | cents |
      | a     | 1     |
      | a     | 2     |

  Scenario: a wrong output
    > The output of "Owed" differs: 1 changed
    > 4 → 3
    Then the output of "Owed" is
      | plate | cents |
      | a     | 4     |

  Scenario: a wrong input
    > The input of "Bills" differs
    > 1 unexpected
    Then the input of "Bills" is
      | plate | cents |

  Scenario: a source that is not mocked
    > tolls.yaml, line 4: The source "Crossings" is not mocked
    > the source "Crossings" may be read
    Then the output of "Readable" is
      | plate |

  Scenario: a misspelt name
    > There is no transform "Owd". Did you mean "Owed"?
    Then the output of "Owd" is
      | plate |

  Scenario: a check of the mock itself
    > would check only the mock
    Then the input of "Owed" is
      | plate | cents |
      | a     | 1     |
      | a     | 2     |

  Scenario: the output of a sink
    > "Bills" is a sink, which never runs
    Then the output of "Bills" is
      | plate |

  Scenario: a source that cannot run, though it may be read
    > The type "ReadFromKafka" cannot run here
    Given the source "Crossings" may be read
    Then the output of "Crossings" is
      | plate |

  Scenario: a misspelt source
    > Did you mean "Tariff"?
    Given the source "Tarif" may be read

  Scenario: a Jinja variable with no value
    > shares.yaml, line 13: The Jinja variable "people" has no value
    Given the pipeline "features/spec/files/shares.yaml"
