"""The programs of the thesis as models that a user can edit."""
