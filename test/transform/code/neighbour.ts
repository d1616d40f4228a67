export const RATE: number = 2;
