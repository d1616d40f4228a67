import pandas as pd


def triage(meters: pd.DataFrame) -> dict[str, pd.DataFrame]:
    is_number = meters["reading"].str.isdigit()
    return {"good": meters[is_number], "bad": meters[~is_number]}


def demand_numbers(meters: pd.DataFrame) -> pd.DataFrame:
    return meters.astype({"reading": int})
