"""The routes that show and keep the catalog's settings."""

from fastapi import APIRouter

router = APIRouter(tags=["Building"])
