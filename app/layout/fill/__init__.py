"""The compiled builder: given what each element is worth, it fills the free room of one sheet."""
